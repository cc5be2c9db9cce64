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
uniform vec2 texelSize;

out vec4 color;

// Neighbouring texels that land further apart than this many pixels are not one surface.
const float STEEPEST = 1.7;
// Two references show the same point if they agree to within this many pixels of their disparity.
const float AGREEMENT = 1.5;

vec4 colorAt(float column, float row, float layer) {
  return textureLod(colorMap, vec3((vec2(column, row) + 0.5) * texelSize, layer), 0.0);
}

float parallaxAt(sampler2DArray map, float column, float row, float layer) {
  int texel = int(clamp(column, 0.0, lastColumn) + 0.5);
  vec4 quad = texelFetch(map, ivec3(texel >> 2, row, layer), 0);
  vec2 pair = (texel & 2) == 0 ? quad.xy : quad.zw;
  return (texel & 1) == 0 ? pair.x : pair.y;
}

bool inside(float column) {
  return column >= -0.5 && column <= lastColumn + 0.5;
}

#ifdef COPY

void main() {
  vec2 pixel = gl_FragCoord.xy + origin;
  color = colorAt(pixel.x, pixel.y, layers.x);
#ifdef DEPTH
  gl_FragDepth = depthFromParallax(parallaxAt(exactMap, pixel.x, pixel.y, layers.x));
#endif
}

#else

void main() {
  vec2 pixel = gl_FragCoord.xy + origin;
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
  for (int attempt = 0; attempt < attempts; attempt++) {
    bool filling = attempt >= sources;
    int source = filling ? attempt - sources : attempt;
    vec4 chosen = vec4(equal(ivec4(source), ivec4(0, 1, 2, 3)));
    vec2 from = vec2(dot(layer, chosen), dot(shift, chosen));
    Crossing crossing = search(pixel, int(from.x), from.y, filling ? 0.1 * FAR : STEEPEST, seen ? best.y : -FAR);

    // A hole is filled from one texel further out, which is clear of the outline even at a corner.
    float offset = crossing.offset + (filling ? 1.0 : crossing.above / (crossing.below - crossing.above));
    float column = pixel.x + sign(from.y) * offset;
    float parallax = (filling ? crossing.offset - crossing.above : offset) / abs(from.y);
    bool better = filling ? parallax < best.y : inside(column) && (!seen || (parallax - best.y) * abs(from.y) > 0.5);
    if (better && (crossing.found || filling)) {
      best = vec4(column, parallax, from);
      seen = !filling;
    }
    if (seen && (attempt > 0 || !crossing.hidden || sources == 1)) break;
  }

  vec2 other = best.z == layers.x ? vec2(layers.y, shifts.y) : vec2(layers.x, shifts.x);
  float otherColumn = pixel.x + other.y * best.y;
  float baseline = abs(best.w) + abs(other.y);
  float apart = abs(parallaxAt(spanMap, otherColumn - 0.5, pixel.y, other.x) - best.y) * baseline;
  float weight = seen && between && inside(otherColumn) && apart < AGREEMENT ? abs(best.w) / baseline : 0.0;
  color = mix(colorAt(best.x, pixel.y, best.z), colorAt(otherColumn, pixel.y, other.x), weight);

#ifdef HOLES
  if (!seen) color = vec4(1.0, 0.0, 1.0, 1.0);
#endif
#ifdef DEPTH
  // On a widened outline the depth is the background's, or a pane behind it would stop short of the surface.
  float exact = parallaxAt(exactMap, best.x, pixel.y, best.z);
  gl_FragDepth = depthFromParallax(seen && abs((exact - best.y) * best.w) < 0.25 && exact > parallaxes.z ? best.y : exact);
#endif
}

#endif
