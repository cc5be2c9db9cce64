// Vignette: black laid over the view, from nothing at `start` to `intensity` in the corners.

uniform float intensity;
uniform float start;

in vec2 uv;
out vec4 color;

void main() {
  float outwards = length(uv - 0.5) * sqrt(2.0);
  color = vec4(0.0, 0.0, 0.0, intensity * smoothstep(min(start, 0.999), 1.0, outwards));
}
