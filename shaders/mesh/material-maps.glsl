// Reading a material's textures. X_MAP is defined, as an index, where the material has that texture.

// A map's uv: at the pixel's centre, or if `covered` inside the triangle.
vec2 transformedUv(int map, bool covered) {
  vec2 first = vec2(0.0), second = vec2(0.0);
#ifdef HAS_UV
  first = covered ? coveredUv : fragmentUv;
#endif
#ifdef HAS_UV1
  second = covered ? coveredUv1 : fragmentUv1;
#endif
#ifdef UV_TRANSFORM
  vec4 u = material.uvTransforms[2 * map];
  vec4 v = material.uvTransforms[2 * map + 1];
  vec3 uv = vec3(u.w > 0.0 ? second : first, 1.0);
  return vec2(dot(u.xyz, uv), dot(v.xyz, uv));
#else
  return first;
#endif
}

// Where to read a map. A game's `describe` may call it.
vec2 uvOf(Surface s, int map) { return transformedUv(map, true); }

// The size of a pixel's footprint as the choice of a mip level sees it: its area, or the square of its longer side.
float footprintOf(vec2 uv) {
  vec2 dx = dFdx(uv), dy = dFdy(uv);
#ifdef ANISOTROPIC_FILTER
  return max(abs(dx.x * dy.y - dx.y * dy.x), 1e-30);
#else
  return max(max(dot(dx, dx), dot(dy, dy)), 1e-30);
#endif
}

vec4 readMap(sampler2D map, int index) {
  vec2 uv = transformedUv(index, true);
#ifdef MULTISAMPLED
  // Along a triangle's edge these uvs are unevenly spaced, which would blur a fine mesh's texture. The bias leads back
  // to the level of the pixels' centres. `textureGrad` would too, but is slow on phones.
  float ratio = footprintOf(transformedUv(index, false)) / footprintOf(uv);
  return texture(map, uv, 0.5 * log2(clamp(ratio, 1.0 / 16.0, 16.0)));
#else
  return texture(map, uv);
#endif
}

// Right, up and the smooth normal, for a map whose uv at the pixel's centre is given.
mat3 tangentFrame(vec2 uv) {
  vec3 n = surfaceSmoothNormal;
  float side = gl_FrontFacing ? 1.0 : -1.0;
#ifdef HAS_TANGENT
  vec3 right = normalize(fragmentTangent.xyz) * side;
  vec3 up = cross(n, right) * fragmentTangent.w * side;
#else
  // Without tangents: the directions on the surface in which u grows and v shrinks.
  vec2 du = vec2(dFdx(uv.x), dFdy(uv.x));
  vec2 dv = vec2(dFdx(uv.y), dFdy(uv.y));
  vec3 along = (positionPerPixel[0] * dv.y - positionPerPixel[1] * dv.x) * sign(du.x * dv.y - du.y * dv.x);
  along -= n * dot(n, along);
  vec3 right = along * inversesqrt(max(dot(along, along), 1e-36)) * side;
  vec3 up = cross(n, right) * sign(du.y * dv.x - du.x * dv.y);
#endif
  return mat3(right, up, n);
}

vec3 mappedNormal(sampler2D map, int index, float scale) {
  vec3 bump = readMap(map, index).xyz * 2.0 - 1.0;
  return normalize(tangentFrame(transformedUv(index, false)) * (bump * vec3(scale, scale, 1.0) + vec3(0.0, 0.0, 1e-6)));
}
