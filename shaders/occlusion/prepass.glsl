// The depth pre-pass.
#include "../mesh/cut-out.glsl"

void main() {
  cutOut();
}
