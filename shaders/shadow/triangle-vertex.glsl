// Draws rigid casters from the table of triangles. WebGL2 has no gl_PrimitiveID, but without indices gl_VertexID gives it.

#include "./triangles.glsl"

uniform usampler2D drawList;
uniform int firstInstance, firstTriangle;

flat out uint name;

void main() {
  int entry = firstInstance + gl_InstanceID, triangle = firstTriangle + gl_VertexID / 3;
  uint slot = texelFetch(drawList, ivec2(entry % ENTRIES_PER_ROW, entry / ENTRIES_PER_ROW), 0).r;
  Instance instance = instanceAt(int(slot), view.originHigh, view.originLow);
  vec3 position = instance.worldFromLocal * cornerOf(triangle, gl_VertexID % 3).xyz + instance.position;
  gl_Position = view.clipFromWorld * vec4(position, 1.0);
  name = slot >> (32 - triangleBits) == 0u ? slot << triangleBits | uint(triangle) : 0u;
}
