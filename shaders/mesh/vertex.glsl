// A vertex in the mesh's own space, as deformation and a material's `displace` see it.
struct Vertex {
  vec3 position;
  vec3 normal;
  vec4 tangent;
  vec2 uv;
  vec2 uv1;
  vec4 color;
  // The entity's place in the world, to tell instances apart. Changing it has no effect.
  vec3 origin;
};

#ifdef HAS_SKIN
layout(location = 6) in vec4 vertexJoints;
layout(location = 7) in vec4 vertexWeights;
#endif

// The entity's `Tint.data`.
vec4 tintData = vec4(0.0);
