// Copies depth between the renderer's reversed buffer and a conventional one, in either direction.

uniform sampler2D source;
#ifdef CHANGED_ONLY
uniform sampler2D before;
#endif

out vec4 unused;

void main() {
  float depth = texelFetch(source, ivec2(gl_FragCoord.xy), 0).r;
  unused = vec4(0.0);
  gl_FragDepth = 1.0 - depth;
#ifdef CHANGED_ONLY
  // What was left alone keeps its finer value, and its own samples.
  if (depth == texelFetch(before, ivec2(gl_FragCoord.xy), 0).r) discard;
#endif
}
