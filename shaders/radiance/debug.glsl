// Seven balls in a row: three sources as they are stored, the same warped to the view, and their blend.
// The bar under a source or a warp is its weight.
#include "./warp.glsl"

uniform sampler2D blendedMap;
uniform mat3 mapFromEye;
uniform bool mirrors;
uniform vec3 scale;

in vec2 uv;
out vec4 color;

vec4 panel(sampler2D source, mat3 mapFromSource, bool warped, vec3 normal, vec3 central) {
  if (warped) return warp(source, mapFromSource, central);
  // A baked map for the normal warp holds all normals. Only the half that faces its camera is shown.
  return vec4(warp(source, mat3(1.0), mirrors ? mirroredAt(normal) : normal).rgb, 1.0);
}

void main() {
  int column = int(uv.x * 7.0);
  vec2 at = (vec2(fract(uv.x * 7.0), 1.0 - uv.y) - vec2(0.07, 0.04)) / 0.86;
  vec3 normal = ballNormal(at);
  vec3 central = mapFromEye * (mirrors ? mirroredAt(normal) : normal);
  vec4 light;
  if (column == 6) light = readOctahedral(blendedMap, central);
  else if (column % 3 == 0) light = panel(source0, mapFromSource0, column > 2, normal, central);
  else if (column % 3 == 1) light = panel(source1, mapFromSource1, column > 2, normal, central);
  else light = panel(source2, mapFromSource2, column > 2, normal, central);

  color = vec4(vec3(column / 3 == 1 ? 0.16 : 0.1), 1.0);
  if (length(at - 0.5) < 0.5) color = displayColor(vec4(light.rgb * scale * light.a, 1.0));
  bool onBar = column < 6 && at.y > 1.03 && at.y < 1.08 && at.x > 0.0 && at.x < 1.0;
  if (onBar) color.rgb = at.x < sourceWeights[column % 3] ? vec3(1.0, 0.7, 0.2) : vec3(0.3);
}
