// The sRGB transfer function, both ways.

vec3 srgbFromLinear(vec3 rgb) {
  vec3 curve = 1.055 * pow(max(rgb, 0.0031308), vec3(1.0 / 2.4)) - 0.055;
  return min(12.92 * rgb, curve);
}

vec3 linearFromSrgb(vec3 rgb) {
  return mix(rgb / 12.92, pow((max(rgb, 0.0) + 0.055) / 1.055, vec3(2.4)), step(0.04045, rgb));
}
