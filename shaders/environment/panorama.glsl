#include "../common/math.glsl"

uniform sampler2D panorama;

vec3 panoramaAt(vec3 direction) {
  // The small term keeps atan defined at the poles.
  float x = direction.x + 1e-20;
  vec2 angles = vec2(atan(direction.z, x), atan(length(vec2(x, direction.z)), direction.y));
  return textureLod(panorama, angles / vec2(2.0 * PI, PI) + vec2(0.5, 0.0), 0.0).rgb;
}
