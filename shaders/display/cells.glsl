// Whole views in a grid: a quilt, a stereo pair, or one view alone.

#include "read-view.glsl"

void main() {
  vec2 pixel = gl_FragCoord.xy - panel.origin;
  vec2 cell = floor(pixel / panel.cellSize);
  float view = cell.y * panel.cellColumns + cell.x;
  bool used = cell.x < panel.cellColumns && view < panel.views;
  color = used ? readView(view, pixel - cell * panel.cellSize) : panel.blank;
}
