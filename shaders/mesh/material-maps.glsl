// Reading a material's textures. X_MAP is defined, as an index, where the material has that texture.

#ifdef UV_TRANSFORM
vec2 uvOf(Surface s, int map) {
  vec4 u = material.uvTransforms[2 * map];
  vec4 v = material.uvTransforms[2 * map + 1];
  vec3 uv = vec3(u.w > 0.0 ? s.uv1 : s.uv, 1.0);
  return vec2(dot(u.xyz, uv), dot(v.xyz, uv));
}
#else
vec2 uvOf(Surface s, int map) { return s.uv; }
#endif

vec3 mappedNormal(Surface s, sampler2D map, vec2 uv, float scale) {
  vec3 n = s.smoothNormal;
  float side = gl_FrontFacing ? 1.0 : -1.0;
#ifdef HAS_TANGENT
  vec3 right = normalize(fragmentTangent.xyz) * side;
  vec3 up = cross(n, right) * fragmentTangent.w * side;
#else
  // Without tangents: the directions on the surface in which u grows and v shrinks.
  vec2 du = vec2(dFdx(uv.x), dFdy(uv.x));
  vec2 dv = vec2(dFdx(uv.y), dFdy(uv.y));
  vec3 along = (dFdx(s.position) * dv.y - dFdy(s.position) * dv.x) * sign(du.x * dv.y - du.y * dv.x);
  along -= n * dot(n, along);
  vec3 right = along * inversesqrt(max(dot(along, along), 1e-36)) * side;
  vec3 up = cross(n, right) * sign(du.y * dv.x - du.x * dv.y);
#endif
  vec3 bump = texture(map, uv).xyz * 2.0 - 1.0;
  return normalize(mat3(right * scale, up * scale, n) * bump + n * 1e-6);
}
