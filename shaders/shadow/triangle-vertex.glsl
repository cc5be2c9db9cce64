// Draws rigid casters from the table of triangles. WebGL2 has no gl_PrimitiveID, but without indices gl_VertexID gives it.

#include "./triangles.glsl"

uniform usampler2D drawList;
uniform int firstInstance, firstTriangle;

// Bytes, which interpolation cannot spoil. `flat` would cost Direct3D a geometry shader.
out vec4 nameBytes;

void main() {
  int entry = firstInstance + gl_InstanceID, triangle = firstTriangle + gl_VertexID / 3;
  uint slot = texelFetch(drawList, ivec2(entry % ENTRIES_PER_ROW, entry / ENTRIES_PER_ROW), 0).r;
  Instance instance = instanceAt(int(slot), view.originHigh, view.originLow);
  vec3 position = instance.worldFromLocal * cornerOf(triangle, gl_VertexID % 3).xyz + instance.position;
  gl_Position = view.clipFromWorld * vec4(position, 1.0);
  uint name = slot >> (32 - triangleBits) == 0u ? slot << triangleBits | uint(triangle) : 0u;
  nameBytes = vec4(uvec4(name) >> uvec4(0, 8, 16, 24) & 255u);
}
