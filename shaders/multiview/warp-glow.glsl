// A view's glow from those of the references on its two sides.

uniform sampler2DArray glowMap;
uniform sampler2DArray parallaxMap;
uniform vec4 layers;
uniform vec4 shifts;

in vec2 uv;
out vec4 glow;

vec4 blended(sampler2DArray map, float parallax) {
  return mix(
    textureLod(map, vec3(uv.x + shifts.x * parallax, uv.y, layers.x), 0.0),
    textureLod(map, vec3(uv.x + shifts.y * parallax, uv.y, layers.y), 0.0),
    shifts.x / (shifts.x - shifts.y));
}

void main() {
  glow = blended(glowMap, blended(parallaxMap, 0.0).x);
}
