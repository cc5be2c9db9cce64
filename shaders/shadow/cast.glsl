// Draws a caster whose triangles exact edges do not follow.

#include "../mesh/cut-out.glsl"

out uvec4 texel;

void main() {
  texel = shadowTexel(0u);
  cutOut();
}
