// Gives each sub-pixel to one view: by a mask image, or by its phase under a lens (van Berkel, 1999).

#include "../common/color.glsl"
#include "read-view.glsl"

#ifdef MASK
uniform sampler2D mask;

// Each channel's place among the views. Its whole part is the view.
vec3 placesAt(ivec2 pixel, int cell) {
  ivec2 fromTop = ivec2(pixel.x, int(panel.outputHeight) - 1 - pixel.y);
  vec3 bytes = round(255.0 * texelFetch(mask, fromTop % textureSize(mask, 0), 0).rgb);
  return min(bytes * panel.viewsPerByte, panel.views - 1.0) + 0.5;
}
#else
// In 32-bit fixed point, so that it wraps at the end of each lens.
uniform ivec2 phaseStep;

vec3 placesAt(ivec2 pixel, int cell) {
  uvec2 travelled = uvec2(phaseStep) * uvec2(pixel);
  uvec3 phase = (uvec3(panel.phaseStarts[cell].rgb) << 8) + travelled.x + travelled.y;
  // 16 bits of a view are kept, which a float holds exactly.
  return vec3((phase >> 8) * uint(panel.views) >> 8) / 65536.0;
}
#endif

vec4 readPlace(float place, vec2 pixel) {
#ifdef BLEND
  // The ends are not mixed with each other: they are the two sides of the cone.
  float between = clamp(place - 0.5, 0.0, panel.views - 1.0);
  vec4 lower = readView(floor(between), pixel);
  vec4 upper = readView(ceil(between), pixel);
  vec3 light = mix(linearFromSrgb(lower.rgb), linearFromSrgb(upper.rgb), fract(between));
  return vec4(srgbFromLinear(light), max(lower.a, upper.a));
#else
  return readView(floor(place), pixel);
#endif
}

void main() {
  // The pattern belongs to the panel, wherever on it the viewport is.
  ivec2 onPanel = ivec2(gl_FragCoord.xy);
  int cell = (onPanel.x & 1) + 2 * (onPanel.y & 3);
  vec3 places = placesAt(onPanel, cell);
  vec2 pixel = gl_FragCoord.xy - panel.origin;
  vec4 x = panel.subpixelX[cell];
  vec4 y = panel.subpixelY[cell];
  vec4 red = readPlace(places.r, pixel + vec2(x.r, y.r));
  vec4 green = readPlace(places.g, pixel + vec2(x.g, y.g));
  vec4 blue = readPlace(places.b, pixel + vec2(x.b, y.b));
  color = vec4(red.r, green.g, blue.b, max(red.a, max(green.a, blue.a)));
}
