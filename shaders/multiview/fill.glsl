// Improves on a hole that was filled along its row, with what the rows above and below the occluder show. Where those two
// agree that the background changes from the filling's column to the hole's, an upright edge passes behind the occluder.

// The first row from `row`, in that direction, in which both columns show the background at `parallax`; or −1.
float openRow(vec2 columns, float row, float direction, float parallax, vec2 layerAndShift) {
  float rows = float(textureSize(colorMap, 0).y);
  for (int i = 0; i < 48; i++) {
    row += direction * float(1 + i / 8);
    if (row < 0.0 || row > rows - 0.5) break;
    vec2 there = vec2(
      parallaxAt(parallaxMap, columns.x, row, layerAndShift.x),
      parallaxAt(parallaxMap, columns.y, row, layerAndShift.x));
    if (all(lessThan(abs((there - parallax) * layerAndShift.y), vec2(1.0)))) return row;
  }
  return -1.0;
}

// `filling` is the column, parallax, layer and shift that `color` was taken from.
vec4 continuedUpright(vec4 color, vec2 pixel, vec4 filling) {
  vec2 columns = vec2(pixel.x + filling.w * filling.y, filling.x);
  float above = openRow(columns, pixel.y, 1.0, filling.y, filling.zw);
  float below = openRow(columns, pixel.y, -1.0, filling.y, filling.zw);
  if (min(above, below) < 0.0) return color;
  vec4 upper = colorAt(columns.x, above, filling.z) - colorAt(columns.y, above, filling.z);
  vec4 lower = colorAt(columns.x, below, filling.z) - colorAt(columns.y, below, filling.z);
  // The lesser of the two changes, and none if they are opposed.
  return color + clamp(upper, min(lower, 0.0), max(lower, 0.0));
}
