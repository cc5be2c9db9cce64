// Copies an image into its block of the atlas, premultiplied, and averaged down if it is larger. Its last row and column
// fill the rest of the block, for the mip levels.

uniform sampler2D source;
// The block's corner, and the image's size there.
uniform vec4 place;

out vec4 color;

void main() {
  vec2 texel = min(floor(gl_FragCoord.xy - place.xy), place.zw - 1.0);
  vec2 ratio = vec2(textureSize(source, 0)) / place.zw;
  vec2 taps = ceil(ratio);
  color = vec4(0.0);
  for (float y = 0.5; y < taps.y; y++) {
    for (float x = 0.5; x < taps.x; x++) {
      vec4 tap = texelFetch(source, ivec2((texel + vec2(x, y) / taps) * ratio), 0);
      color += vec4(tap.rgb * tap.a, tap.a) / (taps.x * taps.y);
    }
  }
}
