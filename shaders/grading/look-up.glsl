// A colour look-up table. The cube is interpolated over tetrahedra, as grading tools do, which keeps greys grey.

uniform sampler2D lutCurves;
uniform sampler2DArray lutCube;

vec3 curvesAt(int entry) {
  return texelFetch(lutCurves, ivec2(entry % CURVE_ROW, entry / CURVE_ROW), 0).rgb;
}

vec3 cubeAt(vec3 corner) {
  return texelFetch(lutCube, ivec3(corner), 0).rgb;
}

// The entry at or below a colour, and how far the colour is towards the next. See writeDomain.
vec3 entryOf(vec3 rgb, vec4 scale, vec4 offset, out vec3 beyond) {
  vec3 steps = clamp(rgb * scale.rgb + offset.rgb, 0.0, scale.w);
  vec3 entry = min(floor(steps), scale.w - 1.0);
  beyond = steps - entry;
  return entry;
}

vec3 lookUp(vec3 rgb) {
  vec3 t;
  if (grading.curveDomain[0].w > 0.0) {
    ivec3 entry = ivec3(entryOf(rgb, grading.curveDomain[0], grading.curveDomain[1], t));
    for (int i = 0; i < 3; i++) rgb[i] = mix(curvesAt(entry[i])[i], curvesAt(entry[i] + 1)[i], t[i]);
  }
  if (grading.cubeDomain[0].w == 0.0) return rgb;
  vec3 corner = entryOf(rgb, grading.cubeDomain[0], grading.cubeDomain[1], t);
  float most = max(t.r, max(t.g, t.b));
  float least = min(t.r, min(t.g, t.b));
  float middle = t.r + t.g + t.b - most - least;
  // Where two channels tie, the corner that they would choose between has no weight.
  return (1.0 - most) * cubeAt(corner) + (most - middle) * cubeAt(corner + step(most, t)) +
    (middle - least) * cubeAt(corner + 1.0 - step(t, vec3(least))) + least * cubeAt(corner + 1.0);
}
