// A fading model's depth, drawn just before its colour, so that only its nearest surface passes the depth test.
#include "../mesh/cut-out.glsl"

out vec4 unused;

void main() {
  unused = vec4(0.0);
  cutOut();
}
