// The procedural sky without its sun, moon and stars. The scattering comes from the table that atmosphere.ts describes.
#include "../common/math.glsl"

uniform sampler2D skyTable;
// Noise of variance 1, and the slope of its broad shapes.
uniform sampler2D cloudNoise;

float hazePhase(float cosine) {
  const float g = HAZE_ANISOTROPY;
  float root = inversesqrt(1.0 + g * g - 2.0 * g * cosine);
  return (1.0 - g * g) / (4.0 * PI) * root * root * root;
}

// A layer of cloud that curves down to the horizon: its radiance, and how much it covers.
vec4 cloudAt(vec3 direction) {
  vec2 place = direction.xz * (0.11 / (max(direction.y, 0.0) + 0.14)) - vec2(sky.cloudShift, 0.0);
  vec3 broad = texture(cloudNoise, place).rgb;
  // Whole numbers, so that the two layers repeat together and the drift can wrap.
  const mat2 DETAIL = mat2(5.0, 3.0, -3.0, 5.0);
  vec3 fine = texture(cloudNoise, DETAIL * place).rgb;
  float depth = broad.r + 0.24 * fine.r - sky.cloudThreshold;
  // A cloud is bright where it is thin, and on the sides that face the light or, being far off, the viewer.
  vec2 slope = broad.gb + 0.07 * fine.gb * DETAIL;
  float facing = -dot(slope, sky.luminaryDirection.xz - 0.5 * direction.xz);
  float lit = saturate(0.85 + 0.45 * facing - 0.7 * depth / (1.0 + 0.5 * abs(depth)));
  float lining = hazePhase(dot(direction, sky.luminaryDirection)) * 2.0 * saturate(1.0 - 0.7 * depth);
  return vec4(sky.cloudShade + sky.cloudLit * (lit + lining), smoothstep(-0.25, 0.55, depth));
}

// The radiance from a unit direction, and in alpha how much shows of what is beyond the air.
vec4 skyAt(vec3 direction) {
  float y = direction.y;
  float azimuthCosine = dot(direction.xz, sky.sunHeading) * inversesqrt(dot(direction.xz, direction.xz) + 1e-12);
  const vec2 SIZE = vec2(SKY_COLUMNS, SKY_ROWS);
  vec2 place = (sqrt(max(vec2(y, 0.5 - 0.5 * azimuthCosine), 0.0)) * (SIZE - 1.0) + 0.5) / (SIZE * vec2(1.0, 2.0));
  vec3 radiance = textureLod(skyTable, place, 0.0).rgb
    + textureLod(skyTable, place + vec2(0.0, 0.5), 0.0).rgb * hazePhase(dot(direction, sky.sunDirection));

  float clear = saturate(y * 400.0);
  // How much of the ground, or of the clouds, shows through the air in front.
  float near = 1.0 - exp(y < 0.0 ? float(GROUND_FADE) * y : -float(CLOUD_FADE) * y);
  // Where neighbouring pixels part ways here, the clouds count for nothing, so their undefined derivatives do no harm.
  if (y > -0.05 && sky.cloudThreshold < float(NO_CLOUDS)) {
    vec4 cloud = cloudAt(direction);
    radiance = mix(radiance, cloud.rgb, y < 0.0 ? 0.0 : cloud.a * near);
    clear *= (1.0 - cloud.a) * (1.0 - cloud.a);
  }
  return vec4(mix(radiance, sky.ground, y < 0.0 ? near : 0.0), clear);
}
