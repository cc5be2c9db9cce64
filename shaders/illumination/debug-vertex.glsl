// A square that faces the eye, for each probe.
uniform sampler2D places;
// The probes' origin from the view's.
uniform vec3 offset;
uniform float finest;
out vec2 disc;
out vec2 tile;

void main() {
  int probe = gl_VertexID / 6;
  vec4 place = texelFetch(places, ivec2(probe % PROBE_TABLE_WIDTH, probe / PROBE_TABLE_WIDTH), 0);
  disc = 2.0 * vec2((0x32 >> (gl_VertexID % 6)) & 1, (0x2c >> (gl_VertexID % 6)) & 1) - 1.0;
  tile = vec2(probe % TILES_PER_ROW, probe / TILES_PER_ROW) * float(PROBE_TILE);
  vec3 centre = place.xyz + offset;
  // Coarse levels go on among the fine ones, where they are seldom read and would fill the view.
  float radius = place.w > finest && length(centre) < 8.0 * place.w ? 0.0 : 0.1 * place.w;
  gl_Position = view.clipFromWorld * vec4(centre + vec3(disc * radius, 0.0) * mat3(view.viewFromWorld), 1.0);
}
