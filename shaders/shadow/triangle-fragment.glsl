in vec4 nameBytes;

out uvec4 texel;

void main() {
  uvec4 bytes = uvec4(nameBytes + 0.5) << uvec4(0, 8, 16, 24);
  texel = shadowTexel(bytes.x | bytes.y | bytes.z | bytes.w);
}
