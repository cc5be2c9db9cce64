// Bloom by dual filtering (Bjørge, 2015): halve the picture several times, then blend each level into the one above.

#include "../common/sample-encoding.glsl"

uniform sampler2D source;
uniform float threshold;
uniform float encoding;

in vec2 uv;
out vec4 color;

#ifdef ENCODED
vec3 lightAt(ivec2 texel) {
  return decodeSamples(texelFetch(source, clamp(texel, ivec2(0), textureSize(source, 0) - 1), 0), encoding).rgb;
}

// Filtering would take the mean of logarithms, and lose most of a small highlight.
vec3 filtered(vec2 at) {
  vec2 place = at * vec2(textureSize(source, 0)) - 0.5, share = fract(place);
  ivec2 low = ivec2(floor(place));
  vec3 below = mix(lightAt(low), lightAt(low + ivec2(1, 0)), share.x);
  return mix(below, mix(lightAt(low + ivec2(0, 1)), lightAt(low + 1), share.x), share.y);
}
#else
vec3 filtered(vec2 at) {
  return textureLod(source, at, 0.0).rgb;
}
#endif

vec3 tap(vec2 offset) {
  vec3 light = filtered(uv + offset);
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
