// Bloom by dual filtering (Bjørge, 2015): halve the picture several times, then blend each level into the one above.

#include "../common/math.glsl"

uniform sampler2D source;
uniform float threshold;

in vec2 uv;
out vec4 color;

vec3 tap(vec2 offset) {
  vec3 light = textureLod(source, uv + offset, 0.0).rgb;
#ifdef BRIGHT_ONLY
  // A soft knee at the threshold. The ceiling keeps a glint of one pixel from flashing across the screen.
  float peak = max(maxOf(light), 1e-6);
  float knee = clamp(peak - 0.5 * threshold, 0.0, threshold);
  float excess = max(knee * knee / (2.0 * threshold + 1e-6), peak - threshold);
  light = max(light, 0.0) * (min(excess, 64.0 * max(threshold, 1.0)) / peak);
#endif
  return light;
}

void main() {
  vec2 reach = REACH / vec2(textureSize(source, 0));
  color = vec4(0.25 * (tap(reach) + tap(-reach) + tap(vec2(reach.x, -reach.y)) + tap(vec2(-reach.x, reach.y))), 1.0);
}
