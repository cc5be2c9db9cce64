// Blended meshes' depth alone.
#include "../mesh/cut-out.glsl"

void main() {
  cutOut();
}
