// Hierarchical (Hi-Z) tracing through the last picture's depth. It skips no texel that the ray could meet, so outlines and
// thin things reflect whole, where even steps would cut them into scallops and dashes.
uniform usampler2D reflectionDepths;

// A jump in depth, as a share of the distance, from which the next texel is another surface.
const float ANOTHER_SURFACE = 0.08;

// In texels, and reversed depth.
vec3 placeInPicture(vec4 clip) {
  return (clip.xyz / clip.w * vec3(0.5, 0.5, -0.5) + 0.5) * vec3(reflections.pictureSize, 1.0);
}

float jumpAt(float depth) {
  return ANOTHER_SURFACE * (reflections.depthPerRange.x * depth + reflections.depthPerRange.y);
}

float frontAt(ivec2 texel) {
  return uintBitsToFloat(texelFetch(reflectionDepths, clamp(texel, ivec2(0), ivec2(reflections.pictureSize) - 1), 0).x);
}

// Anti-aliasing has mixed the colours along an outline, which is where every ray to a hidden side ends. This is the way
// from a place in a texel to an unmixed one of the same surface.
vec2 offOutline(vec2 place) {
  ivec2 texel = ivec2(place);
  float front = frontAt(texel);
  const ivec2 BY = ivec2(2, 0);
  vec4 others = vec4(frontAt(texel - BY.xy), frontAt(texel - BY.yx), frontAt(texel + BY.xy), frontAt(texel + BY.yx));
  // An outline or a crease bends the depth, as a slope does not. It lies on the side that differs more.
  vec2 bent = step(0.15 * jumpAt(front), abs(others.xy + others.zw - 2.0 * front));
  vec4 gaps = min(abs(others - front), jumpAt(front));
  vec2 away = bent * sign(gaps.xy - gaps.zw);
  return bent == vec2(0.0) ? bent : (vec2(texel) + 0.5 + away - place) / reflections.pictureSize;
}

// How far a ray gets, up to `farthest`, before it meets something, leaves the picture or has used up its steps.
float travelInPicture(vec3 start, vec3 ray, float farthest, out bool hit, out bool hidden) {
  hit = hidden = false;
  vec4 first = reflections.clipFromPicture * vec4(start, 1.0), along = reflections.clipFromPicture * vec4(ray, 0.0);
  if (max(abs(first.x), abs(first.y)) >= first.w) return 0.0;
  // To the frustum's sides, and to its near plane.
  vec4 sides = (first.w + vec4(first.xy, -first.xy)) / max(-along.w - vec4(along.xy, -along.xy), 1e-20);
  float end = min(min(min(sides.x, sides.y), min(sides.z, sides.w)), (first.w + first.z) / max(-along.w - along.z, 1e-20));
  end = clamp(end, 0.0, farthest);
  vec4 last = first + end * along;
  vec3 from = placeInPicture(first), line = placeInPicture(last) - from;
  vec2 ahead = step(0.0, line.xy), way = 2.0 * ahead - 1.0;
  vec2 perTexel = way / max(abs(line.xy), 1e-9);

  // The share of the line that is done; the ray's depth where it was last in the open; and the back of what now hides it.
  float done = 0.0, open = from.z, cover = 0.0;
  int level = 0, left = MIRROR_CELLS;
  do {
    ivec2 cell = ivec2(clamp(from.xy + line.xy * done, vec2(0.0), reflections.pictureSize - 0.5)) >> level;
    vec2 span = uintBitsToFloat(texelFetch(reflectionDepths, cell, level).xy);
    vec2 exits = ((vec2(cell) + ahead) * float(1 << level) + 0.01 * way - from.xy) * perTexel;
    float exit = min(min(exits.x, exits.y), 1.0);
    vec2 depths = from.z + line.z * vec2(done, exit);
    // To come out from behind one thing and be behind a farther one is to have met that one, out of sight.
    bool behind = max(depths.x, depths.y) < span.y && span.x > min(open + jumpAt(open), cover - 0.25 * jumpAt(cover));
    if (behind || min(depths.x, depths.y) > span.x) {
      // Beside an outline a ray can only creep, so one that has used half of its cells begins to leap.
      done = max(exit, done + 0.3 * float(MIRROR_CELLS / 2 - left) * min(abs(perTexel.x), abs(perTexel.y)));
      open = behind ? open : depths.y;
      cover = behind ? max(span.y, span.x - 2.0 * jumpAt(span.x)) : 0.0;
      // It climbs a level whenever it leaves that level's cell too.
      level += level < MIRROR_TOP_LEVEL && ((exits.x < exits.y ? cell.x ^ int(ahead.x) : cell.y ^ int(ahead.y)) & 1) == 0 ? 1 : 0;
    } else {
      if (depths.x > span.x) {
        done = (span.x - from.z) / line.z;
        open = span.x;
      }
      level--;
    }
  } while (level >= 0 && done < 1.0 && --left > 0);
  // Only what a loop carries from turn to turn survives it on llvmpipe, in a pixel that leaves before its neighbours.
  hit = level < 0;
  hidden = cover > 0.0;
  if (hit) pictureShift = offOutline(from.xy + line.xy * done);
  return done < 1.0 ? end * done * first.w / mix(last.w, first.w, done) : end;
}
