// Red-cyan, by Dubois's least-squares projection (2009), in linear light.

#include "../common/color.glsl"
#include "read-view.glsl"

// Written row by row, so they multiply from the right.
const mat3 FROM_LEFT = mat3(0.437, 0.449, 0.164, -0.062, -0.062, -0.024, -0.048, -0.050, -0.017);
const mat3 FROM_RIGHT = mat3(-0.011, -0.032, -0.007, 0.377, 0.761, 0.009, -0.026, -0.093, 1.234);

void main() {
  vec2 pixel = gl_FragCoord.xy - panel.origin;
  vec4 left = readView(0.0, pixel);
  vec4 right = readView(1.0, pixel);
  vec3 light = linearFromSrgb(left.rgb) * FROM_LEFT + linearFromSrgb(right.rgb) * FROM_RIGHT;
  color = vec4(srgbFromLinear(clamp(light, 0.0, 1.0)), max(left.a, right.a));
}
