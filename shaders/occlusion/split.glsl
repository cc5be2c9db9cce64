// The part of the pass that runs inside opaque shading: it writes down the light that occlusion may take away.
#include "../mesh/surface.glsl"
#include "../common/indirect.glsl"

layout(location = 1) out vec4 removableLight;
#ifdef BOUNCE
layout(location = 2) out vec4 bounceAlbedo;
#endif

vec3 splitIndirect(Surface s, vec3 toEye, vec3 diffuse, vec3 specular, float transmittance) {
  vec4 removable;
  vec3 light = occludedIndirect(diffuse, specular, s.occlusion, dot(s.normal, toEye), s.roughness, removable);
  removableLight = vec4(finite(removable.rgb * transmittance), removable.a);
#if defined(BOUNCE) && defined(UNLIT)
  bounceAlbedo = vec4(0.0);
#elif defined(BOUNCE)
  // A metal reflects its surroundings too, in its own colour, so the base colour serves for both kinds.
  bounceAlbedo = vec4(s.baseColor * transmittance, 1.0);
#endif
  return light;
}
