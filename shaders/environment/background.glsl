// The environment where nothing is drawn: the sky, or the map's picture at its full resolution.
#include "../common/math.glsl"

in vec3 ray;
in float scale;
layout(location = 0) out vec4 color;

#ifdef CUBE
uniform samplerCube faces;
#endif

void main() {
#if defined(SKY)
  vec3 direction = normalize(ray);
  float pixel = length(dFdy(direction));
  vec4 air = skyAt(direction);
  vec3 radiance = air.rgb;
  if (air.a > 0.0) radiance += air.a * luminariesAt(direction, pixel);
#elif defined(CUBE)
  vec3 radiance = textureLod(faces, ray * vec3(-1.0, 1.0, 1.0), 0.0).rgb;
#else
  vec3 radiance = panoramaAt(ray);
#endif
  color = vec4(min(radiance * scale, HALF_MAX), 1.0);
#hook finish(color)
}
