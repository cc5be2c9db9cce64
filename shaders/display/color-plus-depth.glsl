// The view on the left, and on the right its depth as a grey, white near.

#include "read-view.glsl"

uniform sampler2D depth;
// Conventional depths at white and at black. They are linear in disparity, as the grey should be.
uniform vec2 depthRange;

void main() {
  vec2 pixel = gl_FragCoord.xy - panel.origin;
  if (pixel.x < panel.cellSize.x) {
    color = readView(0.0, pixel);
    return;
  }
  vec2 uv = (pixel / panel.cellSize - vec2(1.5, 0.5)) * panel.fit + 0.5;
  float stored = 1.0 - textureLod(depth, uv, 0.0).r;
  bool empty = stored == 1.0 || any(greaterThan(abs(uv - 0.5), vec2(0.5)));
  color = vec4(vec3(empty ? 0.0 : (depthRange.y - stored) / (depthRange.y - depthRange.x)), 1.0);
}
