// The rigid casters' triangles. See exact-edges.ts.

#include "../mesh/instance.glsl"

uniform sampler2D shadowTriangles;
uniform int triangleBits;

// The corner in the mesh's own space, and in w how many triangles further on the one across the opposite edge is.
vec4 cornerOf(int triangle, int corner) {
  return texelFetch(shadowTriangles, ivec2(3 * (triangle % TRIANGLES_PER_ROW) + corner, triangle / TRIANGLES_PER_ROW), 0);
}
