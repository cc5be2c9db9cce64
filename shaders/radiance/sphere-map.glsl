// A source map is the picture of a ball, top row first, in a frame whose z points at its camera.
// A blended map is octahedral and fixed to the environment, so that it stays valid while the view turns.

// The direction that a mirror ball shows at a point of the unit disc.
vec3 mirroredAt(vec3 normal) {
  return vec3(2.0 * normal.z * normal.xy, 2.0 * normal.z * normal.z - 1.0);
}

// The ball's normal at a texture coordinate. Beyond the ball it is the rim's.
vec3 ballNormal(vec2 at) {
  vec2 disc = vec2(2.0 * at.x - 1.0, 1.0 - 2.0 * at.y);
  disc *= min(1.0, 0.9995 / max(length(disc), 1e-6));
  return vec3(disc, sqrt(1.0 - dot(disc, disc)));
}

vec2 ballCoordinate(vec2 disc) {
  return vec2(0.5 + 0.5 * disc.x, 0.5 - 0.5 * disc.y);
}

vec2 foldOctant(vec2 point) {
  return (1.0 - abs(point.yx)) * (2.0 * step(0.0, point) - 1.0);
}

// The outermost texels' centres lie on the folds. Both sides of a fold then hold the same values, and need no border.
vec3 octahedralDirection(vec2 pixel, float size) {
  vec2 point = (pixel - 0.5) / (size - 1.0) * 2.0 - 1.0;
  float up = 1.0 - abs(point.x) - abs(point.y);
  return normalize(vec3(up < 0.0 ? foldOctant(point) : point, up).xzy);
}

vec4 readOctahedral(sampler2D map, vec3 direction) {
  vec2 point = direction.xz / dot(abs(direction), vec3(1.0));
  if (direction.y < 0.0) point = foldOctant(point);
  return textureLod(map, 0.5 + point * (0.5 - 0.5 / float(textureSize(map, 0).x)), 0.0);
}
