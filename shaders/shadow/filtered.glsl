// Filtered edges: a cubic B-spline over the texels' verdicts. Away from an edge the inner four agree and are all it reads.

vec4 bSpline(vec4 offset) {
  vec4 outer = max(2.0 - abs(offset), 0.0), inner = max(outer - 1.0, 0.0);
  return outer * outer * outer - 4.0 * inner * inner * inner;
}

float filteredVisibility(ShadowPoint p) {
  float hidden = 0.0, weights = 0.0;
  // The nearest plane that hides the point: its slopes and gap, how many texels lie along it, and the weight beyond it.
  vec3 wall = vec3(0.0);
  float along = 0.0, beyond = 0.0;
  for (int ring = 0; ring < 3; ring++) {
    ShadowTaps t = shadowRing(p, ring);
    if (ring == 0) {
      float count = total(t.hides);
      if (count == 0.0 || count == 4.0) return 1.0 - 0.25 * count;
      vec4 gaps = t.planeGap + 1e30 * (1.0 - t.hides);
      float least = min(min(gaps.x, gaps.y), min(gaps.z, gaps.w));
      vec4 nearest = step(gaps, vec4(least));
      wall = vec3(vec2(dot(nearest, t.slopeX), dot(nearest, t.slopeY)) / total(nearest), least);
    }
    vec4 weight = bSpline(t.dx) * bSpline(t.dy);
    hidden += dot(weight, t.hides);
    weights += total(weight);

    // Where that plane meets the point's own, as a wall meets a floor, the floor's texels beyond the crease say nothing
    // about this side of it. Counting them would let light in under the wall.
    vec4 offFloor = abs(t.slopeX - p.slope.x) + abs(t.slopeY - p.slope.y);
    vec4 offWall = abs(t.slopeX - wall.x) + abs(t.slopeY - wall.y);
    vec4 crossed = step(wall.z + (p.slope.x - wall.x) * t.dx + (p.slope.y - wall.y) * t.dy, vec4(0.0));
    beyond += dot(weight, (1.0 - t.hides) * crossed * max(t.empty, step(offFloor, offWall)));
    along += dot(t.hides, step(2.0 * offWall, offFloor));
  }
  // A bevel's plane, seen by fewer texels, ends before it meets anything.
  if (p.format != FORMAT_DEPTH && along >= 4.0) hidden += beyond;
  // The outer texels weigh about a sixth where the inner four begin to agree, so this leaves no step there.
  return 1.0 - smoothstep(0.13, 0.87, hidden / weights);
}
