// The source cube, blurred by GGX as seen head-on. Samples lie on a golden spiral, and each reads the mipmap whose
// texels are as large as the area that it stands for (Krivanek and Colbert, 2008).
//
// With t = sin^2 of half the angle from the centre, the lobe falls as (t + alpha^2)^-2. The samples thin out more
// slowly, as the power -1.5, and are weighted to match. That resolves the tail, which carries a bright window's glow.
#include "../common/math.glsl"
#include "./step.glsl"

uniform samplerCube source;
uniform float sourceSize, alpha2;
uniform int samples;

const mat2 GOLDEN_TURN = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);

void main() {
  color = vec4(0.0);
  if (isUnused()) return;
  vec3 centre = directionAt(vec2(0.0));
  // No texel's centre is at a pole.
  vec3 across = normalize(vec3(centre.z, 0.0, -centre.x));
  mat2x3 tangents = mat2x3(across, cross(centre, across));

  float first = inversesqrt(alpha2);
  float stride = (first - inversesqrt(alpha2 + 0.5)) / float(samples);
  float texelsPerShare = 12.0 * stride * sourceSize * sourceSize;
  vec2 spoke = vec2(1.0, 0.0);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < samples; i++) {
    float root = 1.0 / (first - stride * (float(i) + 0.5));
    float t = root * root - alpha2;
    float share = root * root * root;
    float cosine = 1.0 - 2.0 * t;
    float falloff = t * (1.0 - alpha2) + alpha2;
    vec3 direction = centre * cosine + tangents * spoke * (2.0 * sqrt(t * (1.0 - t)));
    vec3 radiance = textureLod(source, direction, 0.5 * log2(share * texelsPerShare)).rgb;
    sum += vec4(radiance, 1.0) * (share * cosine / (falloff * falloff));
    spoke = GOLDEN_TURN * spoke;
  }
  color = vec4(sum.rgb / sum.a, 1.0);
}
