// Added to the view's colour: less the occluded share of its indirect light, plus the light that the occluders send.

#include "./lookup.glsl"

uniform sampler2D indirectMap;
#if BOUNCE
uniform sampler2D bouncedMap;
uniform sampler2D albedoMap;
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
  vec4 bounced = texture(bouncedMap, 0.5 * gl_FragCoord.xy / vec2(textureSize(bouncedMap, 0)));
  change.rgb += (1.0 - visibility) * texelFetch(albedoMap, pixel, 0).rgb * bounced.rgb / max(bounced.a, 1e-4);
#endif
#endif
}
