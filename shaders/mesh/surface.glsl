// A point on a mesh, as a material's `describe` and the lighting see it. Directions are unit vectors in world axes.

#define VARYING in
#include "../common/math.glsl"
#include "./varyings.glsl"

struct Surface {
  // Relative to the view's origin, which is the camera.
  vec3 position;
  // In the world. It loses precision far from the origin.
  vec3 worldPosition;
  // The triangle's own normal, and the vertices' interpolated one. Both are on the side that is seen.
  vec3 faceNormal;
  vec3 smoothNormal;
  // The normal that is shaded.
  vec3 normal;
  vec2 uv;
  vec2 uv1;
  vec3 baseColor;
  float alpha;
  vec3 emissive;
  float occlusion;
  float metallic;
  float roughness;
  // A non-metal's reflectance head-on and at a grazing angle.
  vec3 f0;
  float f90;
  // These count only where the material has CLEARCOAT, SHEEN or TRANSMISSION.
  float clearcoat;
  float clearcoatRoughness;
  vec3 clearcoatNormal;
  vec3 sheenColor;
  float sheenRoughness;
  float transmission;
};

// From the entity's Tint, once `readSurface` has begun.
float tintOpacity = 1.0;
vec4 tintData = vec4(0.0);

// Adreno drivers can give a struct's members 16 bits. So the renderer takes positions and uvs from the varyings, and
// these from here. `readSurface` sets them.
vec3 surfaceFaceNormal, surfaceSmoothNormal;
// How far the position moves from one pixel to the next, to the right and up.
mat2x3 positionPerPixel;
// The share of the pixel that a cut-out keeps. At 0 the pass discards it, after its last derivative.
float surfaceCover;
