// Partial shadows: the light that blended, transmissive and fading casters let through. See partial-shadows.ts.

uniform sampler2D partialAtlas;
// Its texels to one of the shadow atlas's.
uniform float partialScale;

vec3 passedAt(vec2 cell, vec2 at, float texels) {
  vec4 texel = texelFetch(partialAtlas, ivec2(cell + partialScale * mapCorner), 0);
  float gap = pointDepth - texel.a * mapDepthSpan;
  if (mapPerspective) gap = exp(gap) - 1.0;
  // A half float's rounding and a texel's width, so that a pane does not shade itself, nor a marking its road.
  float doubt = mapTolerance + texel.a * mapDepthSpan / 1024.0 + texels * dot(mapTexel + 0.25 * abs(pointSlope), vec2(1.0));
  return gap + texels * dot(pointSlope, cell + 0.5 - at) > doubt ? texel.rgb : vec3(1.0);
}

vec3 lightPassed() {
  float texels = mapSize / ceil(mapSize * partialScale);
  vec2 at = pointAt / texels, cell = floor(at - 0.5), share = at - 0.5 - cell;
  return mix(
    mix(passedAt(cell, at, texels), passedAt(cell + vec2(1, 0), at, texels), share.x),
    mix(passedAt(cell + vec2(0, 1), at, texels), passedAt(cell + 1.0, at, texels), share.x), share.y);
}
