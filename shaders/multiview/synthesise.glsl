// One view from the references around it, solved backwards from each of its pixels.
//
// Most pixels take one search, in the nearest reference: a ray that reaches a surface in the open has found the
// nearest one. Only a ray that passed behind something asks the next reference too, and the nearer answer wins.
// The reference across the view is then blended in where it shows the same point.

#include "./parallax.glsl"
#include "./search.glsl"

uniform sampler2DArray colorMap;
uniform sampler2DArray exactMap;
uniform sampler2DArray spanMap;
// Up to four references, the nearest first, and the view's slope less each one's.
uniform vec4 layers;
uniform vec4 shifts;
uniform int sources;
// From gl_FragCoord to a reference's texel.
uniform vec2 origin;

#ifdef UPDATE
// The target holds the view as it last was. A pixel stays if the texels that it shows have not changed, and its ray
// is clear of the changed meshes, which lie within `solid` and between these parallaxes.
uniform sampler2DArray changedMap;
uniform vec4 solid;
uniform vec2 solidParallaxes;
#endif
#ifdef COMPARE
// The result is the difference from the drawn view, at every `stride`-th pixel.
uniform sampler2D drawn;
uniform vec2 stride;
uniform bool direct;
// With LAYER, both are of blended things, and are compared as they look over this.
uniform sampler2D behind;
#endif

out vec4 color;

// Neighbouring texels that land further apart than this many pixels are not one surface.
const float STEEPEST = 2.2;
// Two references show the same point if they agree to within this many pixels of their disparity.
const float AGREEMENT = 1.0;

// How far the cubic bends from a straight line. Catmull-Rom's is 0.5, but a pixel is a mean over its width, which has
// blurred it once already.
const float SHARPNESS = 0.9;

vec4 texelAt(float column, float row, float layer) {
  return texelFetch(colorMap, ivec3(clamp(column, 0.0, lastColumn), row, layer), 0);
}

// A cubic along the row, held between the two nearest texels so that it neither rings nor brings in an outline's colour.
vec4 colorAt(float column, float row, float layer) {
  float left = floor(column), t = column - left;
  vec4 a = texelAt(left - 1.0, row, layer), b = texelAt(left, row, layer);
  vec4 c = texelAt(left + 1.0, row, layer), d = texelAt(left + 2.0, row, layer);
  vec4 bend = mix(2.0 * b - a - c, 2.0 * c - b - d, t);
  return clamp(mix(b, c, t) + SHARPNESS * t * (1.0 - t) * bend, min(b, c), max(b, c));
}

float parallaxAt(sampler2DArray map, float column, float row, float layer) {
  int texel = int(clamp(column, 0.0, lastColumn) + 0.5);
  vec4 quad = texelFetch(map, ivec3(texel >> 2, row, layer), 0);
  vec2 pair = (texel & 2) == 0 ? quad.xy : quad.zw;
  return (texel & 1) == 0 ? pair.x : pair.y;
}

// The second of two references' share in a colour, from its share by distance and the columns at which the two are read.
// One that is read at a texel's centre has sampled the very points that the view would, and so counts for more.
float shareOf(float byDistance, vec2 columns) {
  vec2 between = fract(columns);
  between *= 1.0 - between;
  vec2 doubt = vec2(byDistance, 1.0 - byDistance) + 0.15 + 12.0 * between * between;
  return doubt.x / (doubt.x + doubt.y);
}

bool inside(float column) {
  return column >= -0.5 && column <= lastColumn + 0.5;
}

#ifdef PICTURES
#include "./fill.glsl"
#endif

#ifdef COPY

void main() {
  vec2 pixel = gl_FragCoord.xy + origin;
  color = texelAt(pixel.x, pixel.y, layers.x);
#ifdef DEPTH
  gl_FragDepth = depthFromParallax(parallaxAt(exactMap, pixel.x, pixel.y, layers.x));
#endif
}

#else

#ifdef UPDATE
vec2 marksAt(float column, float row, float layer) {
  return textureLod(changedMap, vec3((vec2(column, row) + 0.5) / vec2(textureSize(changedMap, 0).xy), layer), 0.0).xy;
}

// Whether a changed mesh can have been on the ray, before the surface at `parallax`. `witness` is the layer and shift of a
// reference that sees all of the ray up to there, and so would have marked it. Its layer is negative if there is none.
bool mayMeetChange(vec2 pixel, float parallax, vec2 witness) {
  if (any(lessThan(gl_FragCoord.xy, solid.xy)) || any(greaterThan(gl_FragCoord.xy, solid.zw))) return false;
  if (parallax > solidParallaxes.y) return false;
  vec2 ends = pixel.x + witness.y * max(solidParallaxes, parallax);
  float column = floor(min(ends.x, ends.y)) - 0.5, last = max(ends.x, ends.y) + 2.0;
  bool met = witness.x < 0.0 || !inside(ends.x) || !inside(ends.y) || last - column > 32.0;
  for (int i = 0; i < 16 && column < last && !met; i++, column += 2.0) met = marksAt(column, pixel.y, witness.x).y > 0.0;
  return met;
}
#endif

void main() {
#ifdef COMPARE
  vec2 pixel = floor(gl_FragCoord.xy * stride);
#else
  vec2 pixel = gl_FragCoord.xy + origin;
#endif
  bool between = sources > 1 && shifts.x * shifts.y < 0.0;
  // Near a side of the picture, near things leave the frustum of one of the two. So the other goes first.
  float fromCenter = pixel.x / lastColumn - 0.5;
  bool swapped = between && fromCenter * sign(shifts.x) > 0.375;
  vec4 layer = swapped ? layers.yxzw : layers;
  vec4 shift = swapped ? shifts.yxzw : shifts;

  // The column, parallax, layer and shift of the best answer so far.
  vec4 best = vec4(pixel.x, FAR, layer.x, shift.x);
  bool seen = false;
  // After the references come the first two again, to fill a hole from the far side of the jump that hides it.
  int attempts = sources + min(sources, 2);
  int attempt = 0;
  bool found, hidden;
  vec2 witness = vec2(-1.0, 0.0);
  do {
    bool filling = attempt >= sources;
    int source = filling ? attempt - sources : attempt;
    vec4 chosen = vec4(equal(ivec4(source), ivec4(0, 1, 2, 3)));
    vec2 from = vec2(dot(layer, chosen), dot(shift, chosen));
    vec3 crossing = search(pixel, int(from.x), from.y, filling ? 0.1 * FAR : STEEPEST, seen ? best.y : -FAR, found, hidden);

    // A hole is filled from one texel further out, which is clear of the outline even at a corner.
    float offset = crossing.x + (filling ? 1.0 : crossing.y / (crossing.z - crossing.y));
    float column = pixel.x + sign(from.y) * offset;
    float parallax = (filling ? crossing.x - crossing.y : offset) / abs(from.y);
    bool better = filling ? parallax < best.y : inside(column) && (!seen || (parallax - best.y) * abs(from.y) > 0.5);
    if (better && (found || filling)) {
      best = vec4(column, parallax, from);
      seen = !filling;
    }
    if (seen && !hidden && !filling) witness = from;
    attempt++;
  } while (attempt < attempts && !(seen && (attempt > 1 || !hidden || sources == 1)));

  vec2 other = best.z == layers.x ? vec2(layers.y, shifts.y) : vec2(layers.x, shifts.x);
  float otherColumn = pixel.x + other.y * best.y;
  float baseline = abs(best.w) + abs(other.y);
  float apart = abs(parallaxAt(spanMap, otherColumn - 0.5, pixel.y, other.x) - best.y) * baseline;
  bool both = seen && between && inside(otherColumn) && apart < AGREEMENT;
  float weight = both ? shareOf(abs(best.w) / baseline, vec2(best.x, otherColumn)) : 0.0;
  color = mix(colorAt(best.x, pixel.y, best.z), colorAt(otherColumn, pixel.y, other.x), weight);

#ifdef PICTURES
  // The texel of background that travels with an outline is in the wrong place too.
  float background = seen ? parallaxAt(exactMap, best.x, pixel.y, best.z) : best.y;
  if (!seen || (best.y - background) * abs(best.w) > 1.0)
    color = continuedUpright(color, pixel, vec4(best.x, background, best.zw));
#endif
#ifdef HOLES
  if (!seen) color = vec4(1.0, 0.0, 1.0, 1.0);
#endif
#ifdef DEPTH
  // On a widened outline the depth is the background's, or a pane behind it would stop short of the surface.
  float exact = parallaxAt(exactMap, best.x, pixel.y, best.z);
  gl_FragDepth = depthFromParallax(seen && abs((exact - best.y) * best.w) < 0.25 && exact > parallaxes.z ? best.y : exact);
#endif
#ifdef COMPARE
  vec4 truth = texelFetch(drawn, ivec2(pixel), 0);
#ifdef LAYER
  vec4 opaque = texelFetch(behind, ivec2(pixel), 0);
  color += (1.0 - color.a) * opaque;
  truth += (1.0 - truth.a) * opaque;
#endif
  color = abs((direct ? color : displayColor(color)) - displayColor(truth));
#endif
#ifdef UPDATE
  float changed = marksAt(best.x, pixel.y, best.z).x + (both ? marksAt(otherColumn, pixel.y, other.x).x : 0.0);
  if (changed == 0.0 && !mayMeetChange(pixel, seen ? best.y : -FAR, witness)) discard;
#endif
}

#endif
