// Lays one frame of a flipbook on the quad. `region` is left, top, width and height, in texels.
void showFrame(vec4 region, vec2 frames, float frame, vec2 corner) {
  float row = floor((frame + 0.5) / frames.x);
  vec2 size = region.zw / frames;
  vec2 start = region.xy + size * vec2(frame - row * frames.x, row);
  quadPoint = vec4(start + size * corner, 2.0 * corner.x - 1.0, 1.0 - 2.0 * corner.y);
  quadCell = vec4(min(start, start + size), max(start, start + size));
}
