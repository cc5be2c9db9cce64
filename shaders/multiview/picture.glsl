// An outside picture as a reference: its colour, or with PARALLAX its depth map, at the size of a view.

uniform sampler2D image;
// Where the part that is read starts in the image, and its width, as shares of the image's.
uniform vec2 part;
// A view's pixels, and how many of them the picture is moved to the right.
uniform vec3 size;

out vec4 result;

vec2 placeOf(vec2 pixel) {
  return vec2((pixel.x - size.z) / size.x, 1.0 - pixel.y / size.y);
}

#ifndef PARALLAX

// The mip level whose texels are just smaller than a view's pixels.
uniform int level;

// Filtered here, since the texture's own filter and wrapping would reach the other half, or the other side.
void main() {
  vec2 texels = vec2(textureSize(image, level));
  vec2 place = placeOf(gl_FragCoord.xy);
  vec2 at = vec2(part.x + part.y * place.x, place.y) * texels - 0.5;
  ivec2 last = max(ivec2(texels * vec2(part.y, 1.0)) - 1, 0);
  result = vec4(0.0);
  for (int i = 0; i < 4; i++) {
    vec2 corner = floor(at) + vec2(i & 1, i >> 1);
    vec2 weights = 1.0 - abs(at - corner);
    vec4 color = texelFetch(image, clamp(ivec2(corner), ivec2(0), last), level);
    result += weights.x * weights.y * color.a * vec4(color.rgb, 1.0);
  }
}

#else

// Red's and green's shares of the map's value.
uniform vec2 channels;
// The quantity at black and at white.
uniform vec2 range;
// The parallax of a quantity q is x · q + y / q + z.
uniform vec3 law;
// How many texels to each side are searched for a stand-in for black. At 0 black is a value.
uniform int reach;

float valueAt(int column, int row) {
  return dot(texelFetch(image, ivec2(column, row), 0).xy, channels);
}

float parallaxOf(float value) {
  float quantity = mix(range.x, range.y, value);
  return clamp(law.x * quantity + law.y / max(quantity, 1e-3) + law.z, -6e4, 6e4);
}

void main() {
  vec2 texels = vec2(textureSize(image, 0));
  int first = int(part.x * texels.x + 0.5);
  int last = int((part.x + part.y) * texels.x) - 1;
  result = vec4(0.0);
  for (int i = 0; i < 4; i++) {
    // Depth is never interpolated here: a value between two surfaces belongs to neither.
    vec2 place = placeOf(vec2(4.0 * floor(gl_FragCoord.x) + float(i) + 0.5, gl_FragCoord.y));
    int column = clamp(int((part.x + part.y * place.x) * texels.x), first, last);
    int row = int(place.y * texels.y);
    vec2 sides = vec2(valueAt(column, row));
    for (int gap = 1; gap <= reach && sides.x * sides.y == 0.0; gap++) {
      if (sides.x == 0.0) sides.x = valueAt(max(column - gap, first), row);
      if (sides.y == 0.0) sides.y = valueAt(min(column + gap, last), row);
    }
    sides = vec2(sides.x == 0.0 ? sides.y : sides.x, sides.y == 0.0 ? sides.x : sides.y);
    bool unknown = reach > 0 && sides.x == 0.0;
    result = vec4(result.yzw, min(parallaxOf(sides.x), parallaxOf(unknown ? 1.0 : sides.y)));
  }
}

#endif
