// Warps three source maps and blends them. The result is laid over the last one with the weight `ease`.
#include "./warp.glsl"

uniform float ease;
out vec4 blended;

void main() {
  vec3 central = octahedralDirection(gl_FragCoord.xy, mapSize);
  vec4 a = warp(source0, mapFromSource0, central);
  vec4 b = warp(source1, mapFromSource1, central);
  vec4 c = warp(source2, mapFromSource2, central);
  vec3 weights = sourceWeights * vec3(a.a, b.a, c.a);
  blended = ease * vec4(mat3(a.rgb, b.rgb, c.rgb) * weights / dot(weights, vec3(1.0)), 1.0);
}
