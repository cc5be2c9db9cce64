// The scene as it was captured: in the camera's last picture where a point is on screen, and elsewhere in a cube around
// the camera. Both hold light, and in alpha one over the distance from their origin.
#include "../common/math.glsl"

uniform samplerCube reflectionCube;
uniform sampler2D reflectionPicture;

// Added to where the picture is read.
vec2 pictureShift;

// A point's distance over that of the cube's surface in its direction: above 1 it is hidden, and at 0 it is against the sky.
// One texel is read, since filtering would join an outline to what lies behind it.
float hiddenness(vec3 point) {
  vec3 offset = point + reflections.cubeOffset;
  vec3 texel = offset * (reflections.cubeTexels / maxOf(abs(offset)));
  vec3 centre = mix(floor(texel) + 0.5, texel, step(reflections.cubeTexels - 0.001, abs(texel)));
  return textureLod(reflectionCube, centre, 0.0).a * length(offset);
}

// The light in a point's direction, over a width in metres there, and in alpha a blurred `hiddenness`.
vec4 capturedAt(vec3 point, float width) {
  vec4 clip = reflections.clipFromPicture * vec4(point, 1.0);
  vec3 offset = point + reflections.cubeOffset;
  float range = length(offset);
  // A blur that reaches the picture's edge is left to the cube.
  float onScreen = saturate((clip.w - max(abs(clip.x), abs(clip.y))) / width);
  vec4 seen = vec4(0.0);
  if (onScreen > 0.0) {
    seen = onScreen * textureLod(reflectionPicture, 0.5 * clip.xy / clip.w + 0.5 + pictureShift, log2(width * reflections.pictureTexels / clip.w));
  }
  if (onScreen < 1.0) seen += (1.0 - onScreen) * textureLod(reflectionCube, offset, log2(width * reflections.cubeTexels / range));
  return vec4(seen.rgb, seen.a * range);
}
