// A pixel's visibility. Each texel holds that of four pixels.

uniform sampler2D visibilityMap;

float visibilityAt(ivec2 pixel) {
  vec4 four = texelFetch(visibilityMap, pixel >> 1, 0);
  vec2 two = (pixel.y & 1) == 0 ? four.xy : four.zw;
  return (pixel.x & 1) == 0 ? two.x : two.y;
}
