// Writes which instance is seen, and where.

#include "../mesh/cut-out.glsl"

out uvec4 hit;

void main() {
  cutOut();
  hit = uvec4(floatBitsToUint(fragmentPosition.xyz), fragmentSlot + 1);
}
