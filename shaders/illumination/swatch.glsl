// A small copy of a texture. Square roots keep dark colours in eight bits.
uniform sampler2D source;
in vec2 uv;
out vec4 color;

void main() {
  vec4 texel = texture(source, uv);
  color = vec4(sqrt(texel.rgb), texel.a);
}
