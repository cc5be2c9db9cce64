// Shows one of the renderer's textures in a way that suits what it holds.

in vec2 uv;
out vec4 color;

#if defined(SHADOW_DEPTH) || defined(SHADOW_SLOPES)
#include "../shadow/preview.glsl"
#else
uniform sampler2D shown;
#endif

void main() {
  ivec2 texel = ivec2(uv * vec2(textureSize(shown, 0)));
#if defined(SHADOW_DEPTH)
  float depth = previewTexel(texel).x;
  vec3 rgb = vec3(depth < 1.0 ? 1.0 - 0.75 * depth : 0.0);
#elif defined(SHADOW_SLOPES)
  vec3 rgb = vec3(0.5 + 0.5 * previewTexel(texel).yz, 0.5);
#elif defined(OCCLUSION)
  vec3 rgb = texelFetch(shown, texel, 0).rrr;
#elif defined(LIGHT)
  vec3 light = max(texelFetch(shown, texel, 0).rgb, 0.0);
  vec3 rgb = sqrt(light / (1.0 + light));
#else
  vec3 rgb = texelFetch(shown, texel, 0).rgb;
#endif
  color = vec4(rgb, 1.0);
}
