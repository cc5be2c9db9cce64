// A level of the depth pyramid. A texel holds the nearest front and the farthest back under it, as reversed depths.
out uvec2 span;

#ifdef BASE
uniform sampler2D depthMap, backMap;
uniform vec2 pictureSize;
// The difference in depth for a length as great as a point's distance: x × depth + y.
uniform vec2 depthPerRange;

// In such lengths: the least thickness, the most that is taken to be one thing's, and the guess where no back is seen.
const float THINNEST = 0.015, THICKEST = 0.4, USUAL = 0.12;

float thicknessAt(vec2 uv, float front, float range) {
  float back = textureLod(backMap, uv, 0.0).r;
  float thickness = (front - back) / max(range, 1e-30);
  return back > 0.0 && thickness > -THINNEST ? clamp(thickness, THINNEST, THICKEST) : THICKEST;
}

void main() {
  vec2 uv = gl_FragCoord.xy / pictureSize;
  float front = textureLod(depthMap, uv, 0.0).r;
  float range = depthPerRange.x * front + depthPerRange.y;
  // Under multisampling the fronts' outlines are up to a texel off the backs'.
  vec3 by = vec3(1.0 / pictureSize, 0.0);
  float thickness = min(min(thicknessAt(uv + by.xz, front, range), thicknessAt(uv - by.xz, front, range)),
                        min(thicknessAt(uv + by.zy, front, range), thicknessAt(uv - by.zy, front, range)));
  thickness = min(thickness, thicknessAt(uv, front, range));
  if (thickness == THICKEST) thickness = USUAL;
  bool empty = front == 0.0 || max(uv.x, uv.y) > 1.0;
  span = floatBitsToUint(empty ? vec2(-1.0, 2.0) : vec2(front, front - thickness * range));
}
#else
uniform usampler2D finerMap;

vec2 finerAt(int x, int y) {
  return uintBitsToFloat(texelFetch(finerMap, 2 * ivec2(gl_FragCoord.xy) + ivec2(x, y), 0).xy);
}

void main() {
  vec2 a = finerAt(0, 0), b = finerAt(1, 0), c = finerAt(0, 1), d = finerAt(1, 1);
  span = floatBitsToUint(vec2(max(max(a.x, b.x), max(c.x, d.x)), min(min(a.y, b.y), min(c.y, d.y))));
}
#endif
