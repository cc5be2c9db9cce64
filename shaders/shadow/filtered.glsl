// Filtered edges: a cubic B-spline over the texels' verdicts. Away from an edge the inner four agree and are all it reads.

vec4 bSpline(vec4 offset) {
  vec4 outer = max(2.0 - abs(offset), 0.0), inner = max(outer - 1.0, 0.0);
  return outer * outer * outer - 4.0 * inner * inner * inner;
}

float filteredVisibility(ShadowPoint p) {
  float hidden = 0.0, weights = 0.0;
  // The nearest plane that hides the point: its gap, and how that changes per texel.
  vec3 blocker = vec3(1e30, 0.0, 0.0);
  for (int ring = 0; ring < 3; ring++) {
    ShadowTaps t = shadowRing(p, ring);
    if (ring == 0) {
      float count = total(t.hides);
      if (count == 0.0 || count == 4.0) return 1.0 - 0.25 * count;
      for (int i = 0; i < 4; i++) {
        bool nearer = p.format != FORMAT_DEPTH && t.hides[i] > 0.0 && t.planeGap[i] < blocker.x;
        blocker = nearer ? vec3(t.planeGap[i], p.slope - vec2(t.slopeX[i], t.slopeY[i])) : blocker;
      }
    }
    // Where that plane meets the point's own, as a wall meets a floor, the texels beyond the crease say nothing about
    // this side of it. Counting them would let light in under the wall.
    vec4 beyond = step(blocker.x + blocker.y * t.dx + blocker.z * t.dy, vec4(0.0));
    vec4 weight = bSpline(t.dx) * bSpline(t.dy);
    hidden += dot(weight, max(t.hides, beyond));
    weights += total(weight);
  }
  // The outer texels weigh about a sixth where the inner four begin to agree, so this leaves no step there.
  return 1.0 - smoothstep(0.13, 0.87, hidden / weights);
}
