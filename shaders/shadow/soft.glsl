// Contact-hardening penumbrae: find how far in front the blockers are, then filter as widely as that gap spreads the
// light (after Fernando, "Percentage-closer soft shadows", 2005).

const int SEARCH_QUADS = 6;
const int FILTER_QUADS = 8;

// `spread` is the penumbra's radius per unit of gap. `sharp` is the visibility under a light of no size.
float softVisibility(float spread, float sharp) {
  float noise = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
  vec2 widest = vec2(SOFT_BORDER * mapSize - 1.0);
  vec2 radius = min(spread * (mapPerspective ? 4.0 : pointDepth) / mapTexel, widest);
  float gaps = 0.0, weights = 0.0, hidden = 0.0;

  for (int quad = 0; quad < SEARCH_QUADS + FILTER_QUADS; quad++) {
    bool searching = quad < SEARCH_QUADS;
    if (quad == SEARCH_QUADS) {
      if (weights == 0.0) return sharp;
      radius = min(spread * gaps / weights / mapTexel, widest);
      if (max(radius.x, radius.y) < 1.0) return sharp;
    }
    // A spiral at the golden angle: even for the filter, and dense in the middle for the search.
    vec4 index = float(4 * (searching ? quad : quad - SEARCH_QUADS)) + vec4(0.0, 1.0, 2.0, 3.0);
    vec4 reach = searching ? index / float(4 * SEARCH_QUADS - 1) : sqrt((index + 0.5) / float(4 * FILTER_QUADS));
    vec4 angle = 2.39996323 * index + 6.28318531 * noise;
    vec4 columns = floor(pointAt.x + radius.x * reach * cos(angle)), rows = floor(pointAt.y + radius.y * reach * sin(angle));
    shadowTaps(clamp(columns, 0.0, mapSize - 1.0), clamp(rows, 0.0, mapSize - 1.0), true);

    // No plane holds this far from its texel, but what stands in the cone towards the light is a blocker whatever its slope.
    vec4 x = max(abs(tapX) - 1.0, 0.0) * mapTexel.x, y = max(abs(tapY) - 1.0, 0.0) * mapTexel.y;
    vec4 offset = sqrt(x * x + y * y), gap = max(tapGap, mapTolerance);
    if (searching) {
      // Near blockers cover more of the light, and keep the shadow sharp where it touches them.
      vec4 weight = mix(tapHides, tapInFront, sign(offset)) * step(offset, spread * gap) / gap;
      gaps += dot(weight, gap);
      weights += total(weight);
    } else {
      vec4 inCone = tapInFront * step(offset, 2.0 * spread * gap);
      hidden += total(mapFormat == FORMAT_DEPTH ? inCone : max(tapHides, inCone));
    }
  }
  return mix(sharp, 1.0 - hidden / float(4 * FILTER_QUADS), smoothstep(1.0, 2.5, max(radius.x, radius.y)));
}
