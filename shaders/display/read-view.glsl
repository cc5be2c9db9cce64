// Reads views from the quilt. Colours stay sRGB-encoded and premultiplied, as they are there and on the canvas.

uniform sampler2D quilt;

out vec4 color;

vec4 tap(vec2 tile, vec2 uv) {
  // Half a texel in from the edge, so that no neighbouring tile bleeds through.
  vec2 at = (tile + clamp(uv, panel.inset, 1.0 - panel.inset)) / panel.tiles;
  return textureLod(quilt, vec2(at.x, abs(panel.readyMade - at.y)), 0.0);
}

// `pixel` counts from the bottom left of the view's cell on the output.
vec4 readView(float view, vec2 pixel) {
  vec2 uvPerPixel = panel.fit / panel.cellSize;
  vec2 uv = pixel * uvPerPixel + 0.5 - 0.5 * panel.fit;
  if (any(greaterThan(abs(uv - 0.5) * step(1.0001, panel.fit), vec2(0.5)))) return panel.blank;

  float index = floor(panel.firstTile + view * panel.tileStep + 0.5);
  float row = floor((index + 0.5) / panel.tiles.x);
  vec2 tile = vec2(index - row * panel.tiles.x, row);
#ifdef LOW_PASS
  // A box filter over the patch, from the centres of its quarters.
  vec2 a = 0.25 * panel.patchEdges.xy * uvPerPixel;
  vec2 b = 0.25 * panel.patchEdges.zw * uvPerPixel;
  vec4 seen = 0.25 * (tap(tile, uv - a - b) + tap(tile, uv - a + b) + tap(tile, uv + a - b) + tap(tile, uv + a + b));
#else
  vec4 seen = tap(tile, uv);
#endif
  return vec4(seen.rgb * mix(1.0, seen.a, panel.readyMade), seen.a);
}
