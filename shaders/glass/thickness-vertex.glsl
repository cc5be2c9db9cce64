// A material's thickness is in its mesh's own units, so it is scaled as the mesh is along its normal.
#include "../mesh/instance.glsl"

#ifdef VOLUME
#define VARYING out
#include "../mesh/varyings.glsl"

out float fragmentThickness;
#endif

void scaleThickness(int slot, vec3 position) {
#ifdef VOLUME
  mat3 m = instanceAt(slot, vec3(0.0), vec3(0.0)).worldFromLocal;
#ifdef HAS_NORMAL
  fragmentThickness = length(fragmentNormal * m);
#else
  fragmentThickness = min(length(m[0]), min(length(m[1]), length(m[2])));
#endif
#endif
}
