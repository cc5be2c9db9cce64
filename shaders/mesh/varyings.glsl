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
VARYING vec4 fragmentColor;
#endif
#ifdef PASS_SLOT
flat VARYING int fragmentSlot;
#endif
