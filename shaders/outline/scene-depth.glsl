// What tells whether an outlined mesh is hidden.

#include "../common/view-position.glsl"

uniform sampler2D sceneDepth;
uniform bool testsDepth;
// Where the view lies in its target, and its size there, which is the mask's.
uniform vec4 shown;

// In metres.
float pixelSizeAt(float depth) {
  return 2.0 * mix(1.0, depth, view.eye.w) / (view.clipFromView[1][1] * view.size.y);
}
