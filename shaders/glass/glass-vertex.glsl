// What glass adds to the vertex stage.
#include "../mesh/instance.glsl"

#ifdef VOLUME
#define VARYING out
#include "../mesh/varyings.glsl"

out float fragmentThickness;
#endif

uniform float skippedSide;

void passGlass(int slot, vec3 position) {
#ifdef SIDES_IN_TURN
  // See mesh/sides.glsl.
  if (float(gl_InstanceID & 1) == skippedSide) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
#endif
#ifdef VOLUME
  // A material's thickness is in its mesh's own units, so it is scaled as the mesh is along its normal.
  mat3 m = instanceAt(slot, vec3(0.0), vec3(0.0)).worldFromLocal;
#ifdef HAS_NORMAL
  fragmentThickness = length(fragmentNormal * m);
#else
  fragmentThickness = min(length(m[0]), min(length(m[1]), length(m[2])));
#endif
#endif
}
