// A reference's colour as display bytes, so that tone mapping is paid once per reference and not once per view.

uniform sampler2D source;

out vec4 color;

void main() {
  color = displayColor(texelFetch(source, ivec2(gl_FragCoord.xy), 0));
}
