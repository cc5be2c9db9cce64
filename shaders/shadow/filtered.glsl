// Percentage-closer filtering with a cubic B-spline. Away from an edge the inner four texels agree, and are all it reads.

vec4 bSpline(vec4 offset) {
  vec4 outer = 2.0 - abs(offset), inner = max(outer - 1.0, 0.0);
  return outer * outer * outer - 4.0 * inner * inner * inner;
}

float filteredVisibility() {
  float hidden = 0.0, weights = 0.0;
  // The nearest plane that hides the point: its slopes and gap, how many texels lie along it, and the weight beyond it.
  vec3 wall = vec3(0.0);
  float along = 0.0, beyond = 0.0;
  int ring = 0;
  // SwiftShader runs the body of a `for` loop one time too many, and that of a `do` loop not.
  do {
    shadowRing(ring);
    if (ring == 0) {
      float count = total(tapHides);
      if (count == 0.0 || count == 4.0) return 1.0 - 0.25 * count;
      vec4 gaps = max(tapPlaneGap, 1e30 * (1.0 - tapHides));
      vec3 low = gaps.x < gaps.y ? vec3(tapSlopeX.x, tapSlopeY.x, gaps.x) : vec3(tapSlopeX.y, tapSlopeY.y, gaps.y);
      vec3 high = gaps.z < gaps.w ? vec3(tapSlopeX.z, tapSlopeY.z, gaps.z) : vec3(tapSlopeX.w, tapSlopeY.w, gaps.w);
      wall = low.z < high.z ? low : high;
    }
    vec4 spline = bSpline(vec4(tapX.xy, tapY.xz)), weight = spline.xyxy * spline.zzww;
    hidden += dot(weight, tapHides);
    weights += total(weight);

    // Where that plane meets the point's own, as a wall meets a floor, the floor's texels beyond the crease say nothing
    // about this side of it. Counting them would let light in under the wall.
    vec4 offFloor = abs(tapSlopeX - pointSlope.x) + abs(tapSlopeY - pointSlope.y);
    vec4 offWall = abs(tapSlopeX - wall.x) + abs(tapSlopeY - wall.y);
    vec4 crossed = step(wall.z + (pointSlope.x - wall.x) * tapX + (pointSlope.y - wall.y) * tapY, vec4(0.0));
    beyond += dot(weight, (1.0 - tapHides) * crossed * max(tapEmpty, step(offFloor, offWall)));
    along += dot(tapHides, step(2.0 * offWall, offFloor));
  } while (++ring < 3);
  // A bevel's plane, seen by fewer texels, ends before it meets anything.
  if (mapFormat != FORMAT_DEPTH && along >= 4.0) hidden += beyond;
  // The outer texels weigh about a sixth where the inner four begin to agree, so this leaves no step there.
  return 1.0 - smoothstep(0.13, 0.87, hidden / weights);
}
