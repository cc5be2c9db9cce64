// Copies tiles of irradiance. A new probe's are marked by a negative alpha.
uniform sampler2D source;
out vec4 color;

void main() {
  vec4 texel = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
  color = abs(texel);
#ifdef NEW_ONLY
  if (texel.a >= 0.0) discard;
#endif
}
