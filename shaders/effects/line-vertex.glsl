// Covers one segment of a line with a quad, in screen space. lines/strokes.ts lays out the records.

#include "./records.glsl"
#define VARYING out
#include "./line-varyings.glsl"

// The near plane, and the view's pixels to one CSS pixel.
uniform vec2 lens;

// Segments are cut off at this many times the view's size, so that their pixel coordinates stay precise.
const float GUARD_BAND = 3.0;

// Narrows `span` to the part of a segment on the positive side of a plane, from which its ends lie at these distances.
void keepInside(inout vec2 span, float start, float end) {
  if (start < 0.0 && end < 0.0) span = vec2(1.0, 0.0);
  else if (start < 0.0) span.x = max(span.x, start / (start - end));
  else if (end < 0.0) span.y = min(span.y, start / (start - end));
}

// The shares of the way from `start` to `end` between which the segment can be seen. It is empty if the first is the greater.
vec2 visibleSpan(vec3 start, vec3 end) {
  vec4 a = view.clipFromWorld * vec4(start, 1.0), b = view.clipFromWorld * vec4(end, 1.0);
  vec2 span = vec2(0.0, 1.0);
  if (view.eye.w > 0.0) keepInside(span, a.w - lens.x, b.w - lens.x);
  for (int i = 0; i < 2; i++) {
    keepInside(span, GUARD_BAND * a.w + a[i], GUARD_BAND * b.w + b[i]);
    keepInside(span, GUARD_BAND * a.w - a[i], GUARD_BAND * b.w - b[i]);
  }
  return span;
}

// A share of 0 or 1 gives the very same numbers for every segment that meets at the point.
vec4 between(vec4 start, vec4 end, float share) {
  return share <= 0.0 ? start : share >= 1.0 ? end : mix(start, end, share);
}

// From a point and its width: its place and its half width in pixels, and the w of its clip coordinates.
vec4 project(vec4 point, int style) {
  vec4 clip = view.clipFromWorld * vec4(point.xyz, 1.0);
  float radius = 0.5 * point.w * ((style & STYLE_PIXELS) != 0 ? lens.y : 1.0 / pixelSize(clip.w));
  // Rounding a hairline's width would show.
  if (radius > 1.0) radius = round(radius * SUBPIXELS) / SUBPIXELS;
  return vec4(round((0.5 + 0.5 * clip.xy / clip.w) * view.size * SUBPIXELS) / SUBPIXELS, radius, clip.w);
}

// The depth of a corner that is `offset` pixels from a point of the line. It is that of the near side of a tube, and
// nearer still where the corner would be under a floor that the line lies on.
float depthOf(vec3 point, vec4 projected, vec2 offset) {
  vec3 toEye = view.eye.xyz - point * view.eye.w;
  float steepness = normalize(toEye).y, drop = -dot(offset, view.viewFromWorld[1].xy), reach = projected.z + 2.0;
  float pixels = reach + smoothstep(0.0, 0.1, steepness) * clamp(drop / max(steepness, 0.1), 0.0, 6.0 * reach);
  float lift = pixels * pixelSize(projected.w) / length(toEye);
  if (view.eye.w > 0.0) lift = min(lift, 0.5 * (1.0 - lens.x / projected.w));
  vec4 lifted = view.clipFromWorld * vec4(point + lift * toEye, 1.0);
  return lifted.z / lifted.w;
}

void main() {
  ivec4 entry = ivec4(texelOf(list, firstEntry + (gl_VertexID >> 2)));
  vec4 high = texelOf(records, entry.x);
  vec4 origin = vec4(fromOrigin(high.xyz, texelOf(records, entry.x + 1).xyz), 0.0);
  vec4 a = texelOf(records, entry.y) + origin, b = texelOf(records, entry.y + 2) + origin;
  vec4 before = texelOf(records, entry.z) + origin, after = texelOf(records, entry.w) + origin;
  int style = int(high.w);

  vec2 span = visibleSpan(a.xyz, b.xyz);
  vec4 first = between(a, b, span.x), last = between(a, b, span.y);
  vec4 start = project(first, style), end = project(last, style);
  vec4 previous = span.x > 0.0 ? start : project(between(before, a, visibleSpan(before.xyz, a.xyz).x), style);
  vec4 next = span.y < 1.0 ? end : project(between(b, after, visibleSpan(b.xyz, after.xyz).y), style);
  segmentEnds = vec4(start.xy, end.xy);
  segmentNeighbours = vec4(entry.z == entry.y ? start.xy : previous.xy, entry.w == entry.y + 2 ? end.xy : next.xy);
  segmentRadii = vec4(previous.z, start.z, end.z, next.z);
  segmentDepths = vec2(start.w, end.w);
  vec4 colorA = texelOf(records, entry.y + 1), colorB = texelOf(records, entry.y + 3);
  startColor = mix(colorA, colorB, span.x);
  endColor = mix(colorA, colorB, span.y);
  startPosition = vec4(first.xyz, (style & STYLE_ADD) != 0 ? 0.0 : 1.0);
  endPosition = last.xyz;

  vec2 corner = 2.0 * quadCorner() - 1.0;
  vec4 own = corner.x > 0.0 ? end : start;
  vec2 along = end.xy == start.xy ? vec2(1.0, 0.0) : normalize(end.xy - start.xy);
  // A short segment may lie wholly inside its wider end's circle.
  float widest = max(start.z, end.z), cap = max(own.z, widest - distance(start.xy, end.xy));
  vec2 offset = mat2(along, -along.y, along.x) * (corner * (vec2(cap, widest) + 1.0));
  float depth = depthOf(corner.x > 0.0 ? last.xyz : first.xyz, own, offset);
  gl_Position = span.x <= span.y ? vec4(2.0 * (own.xy + offset) / view.size - 1.0, depth, 1.0) : NOWHERE;
}
