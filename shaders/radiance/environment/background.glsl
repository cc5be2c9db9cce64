// The environment where nothing is drawn: the sky, or the map's picture at its full resolution.
#include "../../common/math.glsl"
#include "turn.glsl"

in vec2 uv;
out vec4 color;

#ifdef CUBE
uniform samplerCube faces;
#endif

vec3 viewDirection() {
  vec2 clip = uv * 2.0 - 1.0;
  mat4 projection = view.clipFromView;
  // An orthographic view's rays are parallel and would show one flat colour, so it is given a lens of 45 degrees.
  vec2 slope = view.eye.w > 0.0
    ? (clip + projection[2].xy) / vec2(projection[0].x, projection[1].y)
    : clip * vec2(projection[1].y / projection[0].x, 1.0) * 0.4142;
  return vec3(slope, -1.0) * mat3(view.viewFromWorld);
}

void main() {
  vec3 direction = mapFromWorld(viewDirection());
#if defined(SKY)
  direction = normalize(direction);
  vec4 air = skyAt(direction);
  vec3 radiance = air.rgb + air.a * luminariesAt(direction, length(dFdy(direction)));
#elif defined(CUBE)
  vec3 radiance = textureLod(faces, direction * vec3(-1.0, 1.0, 1.0), 0.0).rgb;
#else
  vec3 radiance = panoramaAt(direction);
#endif
  color = vec4(min(radiance * environment.pictureScale, HALF_MAX), 1.0);
}
