// The depth of back faces, which tells how thick things are.
#include "../mesh/cut-out.glsl"

void main() {
  cutOut();
}
