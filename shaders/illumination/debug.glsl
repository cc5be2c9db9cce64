// A probe as a white matt ball, lit by itself alone.
#include "./tile.glsl"

in vec2 disc;
in vec2 tile;
out vec4 color;

void main() {
  float squared = dot(disc, disc);
  vec3 normal = vec3(disc, sqrt(max(1.0 - squared, 0.0))) * mat3(view.viewFromWorld);
  color = vec4(tileAt(round(tile) + tilePoint(normal)).rgb, 1.0);
  if (squared > 1.0) discard;
}
