// Writes which instance is seen, how deep it is, and which way its triangle faces.

#include "../mesh/cut-out.glsl"

out uvec4 hit;

void main() {
  vec3 position = fragmentPosition.xyz;
#ifdef POINTS_OR_LINES
  vec3 normal = normalize(view.eye.xyz - position * view.eye.w);
#else
  vec3 normal = normalize(cross(normalize(dFdx(position)), normalize(dFdy(position))));
#endif
#ifdef PICK_BLENDED
  // Less than half a step of an 8-bit picture.
  if (readSurface().alpha < 0.002) discard;
#else
  cutOut();
#endif
  float depth = -(view.viewFromWorld * vec4(position, 1)).z;
  hit = uvec4(floatBitsToUint(depth), floatBitsToUint(normal.y), packSnorm2x16(normal.xz), fragmentSlot + 1);
}
