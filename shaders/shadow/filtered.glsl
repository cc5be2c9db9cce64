// Percentage-closer filtering with a cubic B-spline. Away from an edge the inner four texels agree, and are all it reads.

vec4 bSpline(vec4 offset) {
  vec4 outer = 2.0 - abs(offset), inner = max(outer - 1.0, 0.0);
  return outer * outer * outer - 4.0 * inner * inner * inner;
}

// How many of the taps show a wall that stands within a texel of the point, and whose dark side faces the eye.
// `normal` is the point's, in the map's axes.
float tapsOnWall(vec3 normal) {
  vec4 x = tapSlopeX / mapTexel.x, y = tapSlopeY / mapTexel.y, cosine = normal.x * x + normal.y * y - normal.z;
  vec4 steep = step(cosine * cosine, WALL_COSINE_SQUARED * (x * x + y * y + 1.0));
  vec4 dark = step(tapSlopeX * pointBack.x + tapSlopeY * pointBack.y, vec4(pointBack.z));
  vec4 reach = abs(tapSlopeX - pointSlope.x) + abs(tapSlopeY - pointSlope.y);
  vec4 near = step(-tapTolerance, tapPlaneGap) * step(tapPlaneGap, tapTolerance + reach);
  return dot(tapRaised * steep * dark, near);
}

float filteredVisibility(vec3 normal) {
  float hidden = 0.0, weights = 0.0, onWall = 0.0;
  int ring = 0;
  // SwiftShader runs the body of a `for` loop one time too many, and that of a `do` loop not.
  do {
    shadowRing(ring);
    if (tapRaised != vec4(0.0) && mapFormat != FORMAT_DEPTH) onWall += tapsOnWall(normal);
    float count = total(tapHides);
    if (ring == 0 && (count + onWall == 0.0 || count == 4.0)) return 1.0 - 0.25 * count;
    vec4 spline = bSpline(vec4(tapX.xy, tapY.xz)), weight = spline.xyxy * spline.zzww;
    hidden += dot(weight, tapHides);
    weights += total(weight);
  } while (++ring < 3);
  // A point that is seen lies on the eye's side of such a wall, however thin that is. The lit texels beyond it would let
  // light in underneath. A bevel, which fewer texels see, is too low for that.
  if (onWall >= 4.0) return 0.0;
  // The outer texels weigh about a sixth where the inner four begin to agree, so this leaves no step there.
  return 1.0 - smoothstep(0.13, 0.87, hidden / weights);
}
