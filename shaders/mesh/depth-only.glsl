// For a pass that wants only the meshes' depth.
#include "./cut-out.glsl"

void main() {
  cutOut();
}
