// A probe's tile: an octahedral map of irradiance over pi, with the share of it that is open to the sky in alpha.
uniform sampler2D probeAtlas;

// Where a direction falls in any tile, in texels.
vec2 tilePoint(vec3 direction) {
  vec2 point = direction.xz / (abs(direction.x) + abs(direction.y) + abs(direction.z));
  if (direction.y < 0.0) point = (1.0 - abs(point.yx)) * (2.0 * step(0.0, point) - 1.0);
  return 0.5 * (point * float(PROBE_TILE - 1) + float(PROBE_TILE));
}

vec2 tileCorner(int slot) {
  return vec2(slot & (TILES_PER_ROW - 1), slot >> TILES_SHIFT) * float(PROBE_TILE);
}

vec4 tileAt(vec2 texel) {
  return textureLod(probeAtlas, texel * probes.atlasTexel, 0.0);
}
