// Keeps a view for reflections: its light, and in alpha one over the distance from the view's origin, which is 0 for the sky.
#include "../common/math.glsl"
#include "../common/view-position.glsl"

uniform sampler2D colorMap, depthMap;
uniform samplerCube sky;
uniform vec3 skyScale;
uniform float skyRotation;
in vec2 uv;
out vec4 color;

void main() {
  ivec2 pixel = ivec2(uv * view.size);
  vec3 point = (viewPositionAt(depthMap, pixel) - view.viewFromWorld[3].xyz) * mat3(view.viewFromWorld);
  color = vec4(textureLod(colorMap, uv, 0.0).rgb, min(1.0 / length(point), HALF_MAX));
  if (texelFetch(depthMap, pixel, 0).r == 0.0) {
    // The background may be off, and it shows a sun that already has a highlight of its own.
    vec2 turn = vec2(cos(skyRotation), sin(skyRotation));
    vec3 direction = vec3(turn.x * point.x - turn.y * point.z, point.y, turn.y * point.x + turn.x * point.z);
    color = vec4(finite(textureLod(sky, direction, 0.0).rgb * skyScale), 0.0);
  }
}
