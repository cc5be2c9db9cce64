// Particles that have no texture. Each is shaped by its own patch of one tiling noise, which wears it away as it ages.

#include "./quad-varyings.glsl"

uniform sampler2D noise;

// About 0. `span` is how much of the noise lies between the quad's centre and its edge.
vec4 noiseAt(vec2 point, float span, vec2 shift, float pixel) {
  return textureLod(noise, point * span + shift, log2(max(pixel * span * float(NOISE_SIDE), 1.0))) - 0.5;
}

// Premultiplied. `bumps` is for tilting its normal.
vec4 puffAt(vec2 point, vec2 seed, float life, float pixel, out vec3 bumps) {
  vec4 swirl = noiseAt(point, 0.13, seed.yx + 0.12 * life, pixel);
  vec4 detail = noiseAt(point + 0.45 * swirl.xy, 0.24, seed - 0.08 * life, pixel);
  float body = saturate(1.0 - dot(point, point));
  float density = body * smoothstep(0.0, 1.15, body + 1.7 * detail.x + 0.6 * swirl.z - 0.25 * life - 0.1);
  bumps = 1.6 * detail.yzw;
  return vec4(vec3(1.0 - 0.9 * detail.x), 1.0) * density;
}

// Premultiplied. It is hottest in the middle, and loses blue and then green towards its rim, as a cooling body does.
// The hot part hides less than the sooty rim, so overlapping flames build up a bright core.
vec4 flameAt(vec2 point, vec2 seed, float life, float pixel) {
  float height = 0.5 + 0.5 * point.y;
  vec4 sway = noiseAt(point, 0.16, seed - vec2(0.0, 0.4 * life), pixel);
  vec2 bent = vec2(point.x + (0.4 + 1.2 * height) * sway.x, point.y);
  vec4 lick = noiseAt(bent * vec2(1.0, 0.55), 0.36, seed.yx - vec2(0.0, 0.5 * life), pixel);
  bent.x *= 1.15 + 1.6 * height * height;
  float body = saturate(1.0 - dot(bent, bent)) * saturate(5.0 - 5.0 * abs(point.x));
  float heat = saturate(body * (0.95 + 2.4 * lick.y * (0.3 + height)) - 0.5 * life * life - 0.08);
  float cover = smoothstep(0.0, mix(1.3, 0.4, height), heat);
  return vec4(0.55 + 0.45 * heat, 0.16 + 0.84 * heat * heat, heat * heat * heat * heat, 1.0 - 0.55 * heat) * cover;
}

vec4 lookAt(int look, float pixel, out vec3 bumps) {
  bumps = vec3(0.0);
  if (look == LOOK_PUFF) return puffAt(quadPoint.zw, quadExtra.xy, quadExtra.z, pixel, bumps);
  if (look == LOOK_FLAME) return flameAt(quadPoint.zw, quadExtra.xy, quadExtra.z, pixel);
  return vec4(square(saturate(1.0 - dot(quadPoint.zw, quadPoint.zw))));
}
