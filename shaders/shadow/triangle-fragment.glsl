flat in uint name;

out uvec4 texel;

void main() {
  texel = shadowTexel(name);
}
