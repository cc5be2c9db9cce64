// Shows one of the renderer's textures in a way that suits what it holds.

in vec2 uv;
out vec4 color;

#if defined(SHADOW_DEPTH) || defined(SHADOW_SLOPES)
// Its layout is in ../shadow/write.glsl. Every format has the nearness in its top 16 bits.
uniform usampler2D shown;
// Bits per slope: 8, 16 or none.
uniform int slopeBits;
#else
uniform sampler2D shown;
#endif

void main() {
  ivec2 texel = ivec2(uv * vec2(textureSize(shown, 0)));
#if defined(SHADOW_DEPTH)
  vec3 rgb = vec3(texelFetch(shown, texel, 0).r >> 16) / 65535.0;
#elif defined(SHADOW_SLOPES)
  uvec4 bits = texelFetch(shown, texel, 0);
  uvec2 codes = (slopeBits == 8 ? bits.rr >> uvec2(8, 0) : bits.gg >> uvec2(24, 8)) & 255u;
  vec3 rgb = bits.r > 0u && slopeBits > 0 ? vec3(vec2(codes) / 255.0, 0.5) : vec3(0.0);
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
