// What a mesh's vertex shader hands to its fragment shader. Only what the material and the pass read is passed.

#ifdef PASS_POSITION
// Relative to the view's origin. The w is 1 if the mesh receives shadows.
VARYING vec4 fragmentPosition;
#endif
#ifdef HAS_NORMAL
VARYING vec3 fragmentNormal;
#endif
#ifdef HAS_TANGENT
VARYING vec4 fragmentTangent;
#endif
#ifdef HAS_UV
VARYING vec2 fragmentUv;
#endif
#ifdef HAS_UV1
VARYING vec2 fragmentUv1;
#endif
#ifdef HAS_COLOR
centroid VARYING vec4 fragmentColor;
#endif
#ifdef PASS_SLOT
// Its three bytes, which interpolation cannot spoil. `flat` would cost Direct3D a geometry shader, and Metal a compute pass.
VARYING vec3 fragmentSlotBytes;
#define fragmentSlot int(dot(round(fragmentSlotBytes), vec3(1.0, 256.0, 65536.0)))
#endif
#if defined(SHADOWS) && defined(HAS_NORMAL)
// The position along the normal.
VARYING float fragmentTangentPlane;
#endif

// Under multisampling a pixel's centre may lie outside its triangle, where the position is under the next triangle and
// the uv is in the next tile of an atlas. These are taken inside the triangle. Their derivatives are only rough.
// Each ends in a weight to divide by, because llvmpipe corrects a centroid for the perspective of the pixel's centre.
#if defined(MULTISAMPLED) && defined(SHADOWS)
centroid VARYING vec4 centroidPosition;
#define coveredPosition (centroidPosition.xyz / centroidPosition.w)
#else
#define coveredPosition fragmentPosition.xyz
#endif
#if defined(MULTISAMPLED) && defined(HAS_UV)
centroid VARYING vec3 centroidUv;
#define coveredUv (centroidUv.xy / centroidUv.z)
#else
#define coveredUv fragmentUv
#endif
#if defined(MULTISAMPLED) && defined(HAS_UV1)
centroid VARYING vec3 centroidUv1;
#define coveredUv1 (centroidUv1.xy / centroidUv1.z)
#else
#define coveredUv1 fragmentUv1
#endif
