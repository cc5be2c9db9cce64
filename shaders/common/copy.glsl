// Passes a texture of the viewport's size through, for blending.

uniform sampler2D source;

out vec4 color;

void main() {
  color = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
}
