// Added to the view's colour: less the occluded share of its indirect light, plus the light that the occluders send.

#include "./lookup.glsl"

uniform sampler2D indirectMap;
#if BOUNCE
#include "./lens.glsl"

uniform sampler2D depthMap;
uniform usampler2D marchedMap;
uniform sampler2D bouncedMap;
uniform sampler2D albedoMap;
uniform vec2 depthPerPixel;

// The mean colour of the hits, from those of the four nearest texels that lie on the pixel's own surface.
vec3 bouncedAt(ivec2 pixel) {
  float depth = windowDepthAt(depthMap, pixel);
  float perDepth = 1.0 / (max(depthPerPixel.x * depth + depthPerPixel.y, 0.0) + 2.0 * DEPTH_NOISE);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 4; i++) {
    ivec2 texel = clamp(((pixel - 1) >> 1) + ivec2(i & 1, i >> 1), ivec2(0), ivec2(lastPixel) / 2);
    vec2 away = vec2(pixel - 2 * texel);
    vec4 tap = uintBitsToFloat(texelFetch(marchedMap, texel, 0));
    float weight = onPlane((depth - tap.y - dot(tap.zw, away)) * perDepth) / (0.25 + dot(away, away));
    sum += weight * texelFetch(bouncedMap, texel, 0);
  }
  return sum.rgb / max(sum.a, 1e-12);
}
#endif
out vec4 change;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float visibility = visibilityAt(pixel);
#if SHOW
  change = vec4(vec3(visibility), 1.0);
#else
  vec4 indirect = texelFetch(indirectMap, pixel, 0);
  change = vec4(indirect.rgb * min(visibility - 1.0 + indirect.a, 0.0), 0.0);
#if BOUNCE
  // The mean colour of the hits varies slowly. Its edges come from the visibility.
  change.rgb += (1.0 - visibility) * texelFetch(albedoMap, pixel, 0).rgb * bouncedAt(pixel);
#endif
#endif
}
