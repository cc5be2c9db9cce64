// Prepares a texture whose alpha counts, so that filtering it gives a clear texel's colour no weight.

uniform sampler2D source;
uniform float cutoff;

in vec2 uv;
out vec4 texel;

void main() {
  if (cutoff == 0.0) {
    // The first level: the image, premultiplied in linear light.
    texel = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
    // A full channel is rounded up, so that it is full again once a shader has divided by alpha.
    texel.rgb *= texel.a * (1.0 + 0.007 * step(1.0, texel.rgb));
    return;
  }
  // A cut-out's second level, from its first: the share of the texel that passes the cutoff, and the colour of that.
  vec2 stride = 0.5 / vec2(textureSize(source, 0));
  texel = vec4(0.0);
  for (int i = 0; i < 16; i++) {
    vec4 tap = textureLod(source, uv + (vec2(i & 3, i >> 2) - 1.5) * stride, 0.0);
    if (tap.a >= cutoff) texel += tap / (16.0 * tap.a);
  }
}
