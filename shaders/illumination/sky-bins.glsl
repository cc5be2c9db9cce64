// The sky's mean radiance in each bin of directions, with an exponent in alpha that counts quarters of a stop.
#include "../common/math.glsl"

uniform samplerCube source;
uniform float rotation, level;
out vec4 color;

void main() {
  vec3 mean = vec3(0.0);
  for (int i = 0; i < 16; i++) {
    vec2 place = (floor(gl_FragCoord.xy) + (vec2(i & 3, i >> 2) + 0.5) / 4.0) / vec2(SECTORS, BANDS);
    float y = 2.0 * place.y - 1.0;
    float angle = 2.0 * PI * place.x + rotation;
    vec2 across = sqrt(1.0 - y * y) * vec2(cos(angle), sin(angle));
    mean += textureLod(source, vec3(across.x, y, across.y), level).rgb / 16.0;
  }
  float exponent = ceil(4.0 * log2(max(maxOf(mean), 1e-12)));
  color = vec4(mean * exp2(-exponent / 4.0), (exponent + 160.0) / 255.0);
}
