// Copies an image into its block of the atlas. Its last row and column fill the rest of the block, for the mip levels.

uniform sampler2D source;
uniform vec2 corner;

out vec4 color;

void main() {
  color = texelFetch(source, min(ivec2(gl_FragCoord.xy - corner), textureSize(source, 0) - 1), 0);
}
