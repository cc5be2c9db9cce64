// How much each lobe reflects of a white sky, as bicubics, so that no table has to be shipped, baked or sampled.
// bench/environment/fit-albedo.ts prints the matrices.
#include "./math.glsl"

const mat4 GGX_LOSS = mat4(
  -0.0535, 2.1866, -4.3284, 2.2034,
  -1.7166, 6.3162, -8.5193, 4.1048,
  14.1155, -44.3021, 53.2748, -23.4928,
  -5.9677, 18.4319, -21.8187, 9.5906);
const mat4 GGX_FRESNEL = mat4(
  -0.1334, -1.4015, 6.3402, -5.7261,
  3.1813, -6.1864, -10.1944, 15.3992,
  -4.5789, 16.2900, -2.2712, -11.8952,
  2.0022, -9.4137, 6.1330, 2.2865);
const mat4 SHEEN_ROOT = mat4(
  0.8810, -2.9843, 5.0737, -2.1419,
  -3.0312, 27.6066, -48.0107, 21.9918,
  2.9700, -66.1845, 134.9655, -65.2147,
  -0.7416, 49.0551, -118.6135, 65.6966);

float bicubic(mat4 factors, float x, float y) {
  vec4 byPower = factors[0] + y * (factors[1] + y * (factors[2] + y * factors[3]));
  return byPower.x + x * (byPower.y + x * (byPower.z + x * byPower.w));
}

// GGX with height-correlated masking and Schlick's Fresnel, scattered once, reflects F0 * x + F90 * y.
vec2 ggxAlbedo(float NoV, float roughness) {
  float alpha = roughness * roughness;
  float grazing = alpha / (alpha + NoV + 1e-6);
  float total = min(1.0 - grazing * bicubic(GGX_LOSS, grazing, alpha), 1.0);
  // Schlick's term, at the cosine that gives its mean over the lobe.
  float base = clamp(1.0 - NoV - roughness * bicubic(GGX_FRESNEL, NoV, roughness), 0.0, 1.0);
  float bias = total * square(square(base)) * base;
  return vec2(total - bias, bias);
}

// The Charlie distribution with Neubelt's visibility.
float sheenAlbedo(float NoV, float roughness) {
  float root = clamp(bicubic(SHEEN_ROOT, 1.0 - NoV, 1.0 / (1.0 + 4.0 * max(roughness, 0.07))), 0.0, 1.0);
  return root * root;
}
