// The sun, the moon and the stars, which only the background shows. `pixel` is the angle that one pixel spans.
#include "../common/math.glsl"

vec3 scramble(vec3 cell) {
  uvec3 bits = uvec3(ivec3(cell) + 4096) * uvec3(1597334673u, 3812015801u, 2798796415u);
  uint mixed = bits.x ^ bits.y ^ bits.z;
  mixed = (mixed ^ (mixed >> 15)) * 2246822519u;
  return vec3((mixed ^ (mixed >> 13)) * uvec3(1597334673u, 3812015801u, 2798796415u) >> 8) / 16777216.0;
}

// One star at most in each cell of a grid that cuts the sphere. None is narrower than a pixel, so none flickers.
vec3 starsAt(vec3 direction, float pixel) {
  const float CELLS = 50.0;
  vec3 cell = floor(direction * CELLS);
  vec3 random = scramble(cell);
  vec3 star = normalize(cell + random);
  vec3 inside = abs(star * CELLS - cell - 0.5);
  float width = clamp(0.6 * pixel, 0.0005, 0.002);
  vec3 offset = (direction - star) / width;
  float magnitude = 0.012 / (fract(random.x * 97.0) + 0.004);
  float shown = step(max(inside.x, max(inside.y, inside.z)), 0.33) * exp(-dot(offset, offset)) * 0.0008 / width;
  return mix(vec3(1.0, 0.8, 0.6), vec3(0.7, 0.85, 1.0), fract(random.y * 89.0)) * (magnitude * shown);
}

vec3 luminariesAt(vec3 direction, float pixel) {
  vec3 offset = (direction - sky.luminaryDirection) / sky.luminaryRadius;
  float reach = length(offset);
  float disc = saturate((1.0 - reach) * sky.luminaryRadius / pixel + 0.5);
  vec3 radiance = sky.luminaryRadiance * disc + sky.luminaryGlare / (1.0 + 0.12 * reach * reach);
  if (sky.night > 0.0) {
    // The moon's seas.
    vec3 waves = sin(offset * 3.1 + 1.4 * sin(offset.yzx * 4.3 + 1.0));
    radiance *= 1.0 - 0.4 * sky.night * disc * smoothstep(-0.3, 0.9, waves.x + waves.y + waves.z);
    radiance += starsAt(direction, pixel) * (sky.night * sky.night * saturate(direction.y * 5.0) * (1.0 - disc));
  }
  return radiance;
}
