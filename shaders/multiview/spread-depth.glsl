// Gives every sample of a pixel its synthesised depth, so that blended meshes can be anti-aliased against it.

uniform sampler2D depth;

out vec4 unused;

void main() {
  unused = vec4(0.0);
  gl_FragDepth = texelFetch(depth, ivec2(gl_FragCoord.xy), 0).x;
}
