// Morph targets, then linear blend skinning, as glTF defines them. Every instance reads its own pose from a texture,
// so any number of characters share one draw. See systems/animation/poses.ts for the layout.

uniform sampler2D poseTable;
uniform sampler2D morphTable;

vec4 tableTexel(sampler2D table, int index) {
  return texelFetch(table, ivec2(index % POSE_TEXELS_PER_ROW, index / POSE_TEXELS_PER_ROW), 0);
}

// Its columns are the rows of the joint's transform.
mat3x4 jointMatrix(int firstJoint, float joint) {
  int first = firstJoint + 3 * int(joint);
  return mat3x4(tableTexel(poseTable, first), tableTexel(poseTable, first + 1), tableTexel(poseTable, first + 2));
}

void deform(inout Vertex vertex, int pose) {
  // Where the joints begin, how many morph targets have a weight, the texels that one takes for a vertex, and where the
  // joints beyond a vertex's first four are listed.
  ivec4 header = ivec4(tableTexel(poseTable, pose));

#ifdef HAS_MORPHS
  for (int i = 1; i <= header.y; i++) {
    // Where the target begins, and its weight.
    vec2 target = tableTexel(poseTable, pose + i).xy;
    int offsets = int(target.x) + gl_VertexID * header.z;
    vertex.position += target.y * tableTexel(morphTable, offsets).xyz;
    if (header.z > 1) vertex.normal += target.y * tableTexel(morphTable, offsets + 1).xyz;
#ifdef HAS_TANGENT
    if (header.z > 2) vertex.tangent.xyz += target.y * tableTexel(morphTable, offsets + 2).xyz;
#endif
  }
#endif

#ifdef HAS_SKIN
  if (header.x == 0) return;
  float total = dot(vertexWeights, vec4(1));
  vec4 weights = total > 0.0 ? vertexWeights / total : vec4(1, 0, 0, 0);
  mat3x4 blend = mat3x4(0);
  for (int i = 0; i < 4; i++) blend += weights[i] * jointMatrix(header.x, vertexJoints[i]);
#ifdef EXTRA_JOINTS
  // Each further joint takes its share from the first four.
  mat3x4 firstFour = blend;
  int pairs = header.w > 0 ? int(tableTexel(morphTable, header.w - 1).x) : 0;
  for (int i = 0; i < pairs; i++) {
    vec4 pair = tableTexel(morphTable, header.w + gl_VertexID * pairs + i);
    blend += pair.y * (jointMatrix(header.x, pair.x) - firstFour) + pair.w * (jointMatrix(header.x, pair.z) - firstFour);
  }
#endif
  vertex.position = vec4(vertex.position, 1) * blend;
  mat3 rows = mat3(blend);
  vertex.tangent.xyz = vertex.tangent.xyz * rows;
  // Cofactors keep a normal upright on a joint that is squashed or stretched.
  mat3 cofactors = mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
  vec3 normal = vertex.normal * cofactors;
  vertex.normal = normal * (dot(rows[0], cofactors[0]) < 0.0 ? -1.0 : 1.0) / max(length(normal), 1e-18);
#endif
}
