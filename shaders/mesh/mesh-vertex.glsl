// The vertex shader of every pass that draws meshes: instance, pose, displacement, projection.

#define VARYING out
#include "./instance.glsl"
#include "./varyings.glsl"

#ifdef INVARIANT
invariant gl_Position;
#endif

uniform usampler2D drawList;
uniform int firstInstance;

layout(location = 0) in vec3 vertexPosition;
#ifdef READS_NORMAL
layout(location = 1) in vec3 vertexNormal;
#endif
#ifdef HAS_TANGENT
layout(location = 2) in vec4 vertexTangent;
#endif
#ifdef HAS_UV
layout(location = 3) in vec2 vertexUv;
#endif
#ifdef HAS_UV1
layout(location = 4) in vec2 vertexUv1;
#endif
#ifdef HAS_COLOR
layout(location = 5) in vec4 vertexColor;
#endif

void main() {
  int slot = int(texelFetch(drawList, TEXEL_OF(firstInstance + gl_InstanceID, ENTRIES_PER_ROW), 0).r);
  Instance instance = instanceAt(slot, view.originHigh, view.originLow);

  vec3 origin = instance.position + view.originLow + view.originHigh;
  Vertex vertex = Vertex(vertexPosition, vec3(0, 1, 0), vec4(1, 0, 0, 1), vec2(0), vec2(0), vec4(1), origin);
#ifdef READS_NORMAL
  vertex.normal = vertexNormal;
#endif
#ifdef HAS_TANGENT
  vertex.tangent = vertexTangent;
#endif
#ifdef HAS_UV
  vertex.uv = vertexUv;
#endif
#ifdef HAS_UV1
  vertex.uv1 = vertexUv1;
#endif
#ifdef HAS_COLOR
  vertex.color = vertexColor;
#endif
#hook instance(slot)
#ifdef DEFORMED
  deform(vertex, instance.pose);
#endif
#ifdef DISPLACED
  displace(vertex);
#endif

  mat3 m = instance.worldFromLocal;
  vec3 position = m * vertex.position + instance.position;
  gl_Position = view.clipFromWorld * vec4(position, 1.0);
#ifdef SWIFTSHADER
  // SwiftShader misplaces a whole triangle that has a corner exactly level with the eye or the local light.
  if (gl_Position.w == 0.0) gl_Position.w = -1e-5 * length(gl_Position.xy);
#endif
#ifdef POINTS
  gl_PointSize = 1.0;
#endif

#ifdef PASS_POSITION
  fragmentPosition = vec4(position, instance.receivesShadow);
#endif
#ifdef HAS_NORMAL
  // The cofactor matrix is the inverse transpose but for a factor, whose sign a mirror flips.
  mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
  float handedness = sign(dot(m[0], cofactors[0]));
  fragmentNormal = normalize(cofactors * vertex.normal) * handedness;
#endif
#ifdef HAS_TANGENT
  fragmentTangent = vec4(normalize(m * vertex.tangent.xyz), vertex.tangent.w * handedness);
#endif
#ifdef HAS_UV
  fragmentUv = vertex.uv;
#endif
#ifdef HAS_UV1
  fragmentUv1 = vertex.uv1;
#endif
#ifdef HAS_COLOR
  fragmentColor = vertex.color;
#endif
#ifdef PASS_SLOT
  fragmentSlotBytes = vec3(ivec3(slot, slot >> 8, slot >> 16) & 255);
#endif
#if defined(SHADOWS) && defined(HAS_NORMAL)
  fragmentTangentPlane = dot(position, fragmentNormal);
#endif
#ifdef MULTISAMPLED
  // Any weight would do that is not a constant, which the linker would fold away.
  float weight = instance.receivesShadow ? 1.0 : 2.0;
#ifdef SHADOWS
  centroidPosition = weight * vec4(position, 1.0);
#endif
#ifdef HAS_UV
  centroidUv = weight * vec3(vertex.uv, 1.0);
#endif
#ifdef HAS_UV1
  centroidUv1 = weight * vec3(vertex.uv1, 1.0);
#endif
#endif
#hook vertex(slot, position)
}
