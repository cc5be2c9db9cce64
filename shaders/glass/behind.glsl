// What lies behind a glass surface: the view as drawn so far, and its opaque depth.
#include "../common/view-position.glsl"

// Premultiplied. Its mip levels, where there are any, are blurred.
uniform sampler2D behindColor;
uniform sampler2D behindDepth;
// The camera's clear colour, as the light that would look the same, and its alpha.
uniform vec4 clearLight;

// The pixel that shows the point `offset` from the fragment. What lies beyond the view is unknown, so its edge stands in.
vec2 pixelAtOffset(vec3 offset) {
  vec4 here = view.clipFromWorld * vec4(fragmentPosition.xyz, 1.0);
  vec4 there = here + view.clipFromWorld * vec4(offset, 0.0);
  vec2 shift = there.xy / max(there.w, 1e-6) - here.xy / here.w;
  return clamp(gl_FragCoord.xy + 0.5 * view.size * shift, vec2(0.5), view.size - 0.5);
}

float depthOfFragment() {
  return -(view.viewFromWorld * vec4(fragmentPosition.xyz, 1.0)).z;
}

// Metres along the line of sight, from the fragment's depth to what the pixel shows. Negative if that is in front.
float distanceBehind(vec2 pixel) {
  vec3 seen = viewPositionAt(behindDepth, ivec2(pixel));
  return (-seen.z - depthOfFragment()) * mix(1.0, length(seen) / max(-seen.z, 1e-6), view.eye.w);
}

// The fragment's own pixel. On the anti-aliased edge of something in front, that holds the wrong depth, so a neighbour serves.
vec2 ownPixel() {
  vec2 pixel = gl_FragCoord.xy;
#ifdef MULTISAMPLED
  float farthest = texelFetch(behindDepth, ivec2(pixel), 0).r;
  if (farthest <= gl_FragCoord.z) return pixel;
  for (int i = 0; i < 4; i++) {
    vec2 other = clamp(gl_FragCoord.xy + 2.0 * vec2(i & 1, i >> 1) - 1.0, vec2(0.5), view.size - 0.5);
    float depth = texelFetch(behindDepth, ivec2(other), 0).r;
    if (depth < farthest) pixel = other;
    farthest = min(farthest, depth);
  }
#endif
  return pixel;
}

// The pixel at an offset, or `own` if something in front of the glass is there: that must not show in the glass.
// The neighbours count too, since a lookup is filtered and an anti-aliased edge holds some of both sides.
vec2 unhiddenPixel(vec2 own, vec3 offset) {
  vec2 pixel = pixelAtOffset(offset);
  ivec2 low = ivec2(max(pixel - 1.0, 0.0)), high = ivec2(min(pixel + 1.0, view.size - 1.0));
  float nearest = max(
    max(texelFetch(behindDepth, low, 0).r, texelFetch(behindDepth, high, 0).r),
    max(texelFetch(behindDepth, ivec2(low.x, high.y), 0).r, texelFetch(behindDepth, ivec2(high.x, low.y), 0).r));
  return nearest > gl_FragCoord.z ? own : pixel;
}

#ifdef READS_BEHIND
vec3 colorBehind(vec3 offset) {
  vec4 seen = textureLod(behindColor, unhiddenPixel(ownPixel(), offset) / view.size, 0.0);
  return seen.rgb + clearLight.rgb * (1.0 - seen.a);
}

float depthBehind(vec3 offset) {
  return max(distanceBehind(unhiddenPixel(ownPixel(), offset)), 0.0);
}
#endif
