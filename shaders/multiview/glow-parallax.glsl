// The parallax of the glow over each cell, in widths of the picture: that of the cells that glow, by their share in it.

uniform sampler2D source;
uniform float aspect;

out vec4 parallax;

void main() {
  vec2 sum = vec2(0.0);
  for (int i = 0; i < CELLS * CELLS; i++) {
    ivec2 other = ivec2(i % CELLS, i / CELLS);
    vec2 cell = texelFetch(source, other, 0).xy;
    vec2 away = (vec2(other) + 0.5 - gl_FragCoord.xy) * vec2(aspect, 1.0);
    float spread = dot(away, away) + 0.5;
    sum += cell.x / (spread * spread) * vec2(1.0, cell.y);
  }
  parallax = vec4(sum.y / max(sum.x, 1e-12), 0.0, 0.0, 0.0);
}
