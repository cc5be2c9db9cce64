// One patch of the view: its log luminance times its weight, and that weight. The middle of the view counts for most.
#include "../common/math.glsl"

uniform sampler2D source;
// Light beyond what the exposure can make up for must not outvote the rest.
uniform vec2 limits;
in vec2 uv;
out vec4 color;

void main() {
  vec4 mean = vec4(0.0);
  for (int i = 0; i < 16; i++) {
    mean += textureLod(source, uv + (vec2(i & 3, i >> 2) - 1.5) / float(4 * PATCHES), 0.0) / 16.0;
  }
  float weight = mean.a * (1.0 - 1.8 * dot(uv - 0.5, uv - 0.5));
  float level = log2(clamp(luminance(finite(mean.rgb)) / max(mean.a, 1e-4), limits.x, limits.y));
  color = vec4(level * weight, weight, 0.0, 1.0);
}
