// Turns a caster's fragment into a texel: its depth and the depth's two slopes (Lecocq, Gautron and Marvie).
// Depth is stored as nearness, so that 0 is an empty texel.
//   packed32  nearness << 16 | slope x << 8 | slope y,  triangle
//   wide64    nearness,  slope x << 16 | slope y,       triangle
//   depth     nearness,                                 triangle

#include "./slope-code.glsl"

uvec4 shadowTexel(uint triangle) {
  const bool perspective = PERSPECTIVE == 1;
  float depth = perspective ? -log(gl_FragCoord.w) : map.clip.x + gl_FragCoord.z * map.clip.y;
  float nearness = 1.0 - (depth - map.stored.x) / map.stored.y;
  float held = clamp(nearness, 0.0, 1.0);
#if FORMAT == FORMAT_DEPTH
  return uvec4(held * 4294967040.0, triangle, 0, 0);
#else
  // Both of these are affine across the map, so their derivatives are the triangle's plane.
  float affine = perspective ? gl_FragCoord.w : gl_FragCoord.z;
  vec2 slopes = vec2(dFdx(affine), dFdy(affine)) * map.texelsPerUnit * (perspective ? -1.0 / affine : map.clip.y);
  if (nearness > 1.0) slopes = vec2(0.0);
#if FORMAT == FORMAT_PACKED32
  uvec2 codes = encodeSlopes(slopes, 255.0);
  return uvec4(uint(int(held * 65535.0 + 0.5)) << 16 | codes.x << 8 | codes.y, triangle, 0, 0);
#else
  uvec2 codes = encodeSlopes(slopes, 65535.0);
  return uvec4(held * 4294967040.0, codes.x << 16 | codes.y, triangle, 0);
#endif
#endif
}
