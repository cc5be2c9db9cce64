// One source map, by filtered importance sampling (Křivánek and Colbert). It is divided by the lobe's albedo, as the
// same samples give it, so a texel is a weighted mean of the environment.
#include "./sample-lobe.glsl"
#include "./sphere-map.glsl"

uniform samplerCube environmentCube;
uniform mat3 mapFromSource;
uniform bool mirrorWarp;
uniform float mapSize;
out vec4 sourceTexel;

void main() {
  sourceTexel = vec4(0.0);
  // No filter reaches the corners.
  if (length(gl_FragCoord.xy - 0.5 * mapSize) > 0.5 * mapSize + 1.5) return;
  vec3 n = ballNormal(gl_FragCoord.xy / mapSize);
  // A map for the normal warp holds the normals that face away too. They are seen from the nearest side that can.
  if (!mirrorWarp) n = mirroredAt(n);
  vec3 lean = n / (1.0 + n.z);
  mat3 sourceFromSurface = mat3(vec3(1.0, 0.0, 0.0) - n.x * vec3(lean.xy, 1.0), vec3(0.0, 1.0, 0.0) - n.y * vec3(lean.xy, 1.0), n);
  vec3 v = normalize(vec3(-n.xy, max(n.z, 0.03)));
  mat3 mapFromSurface = mapFromSource * sourceFromSurface;
  float texelsPerSteradian = square(float(textureSize(environmentCube, 0).x)) * 6.0 / (4.0 * PI);

  vec3 sum = vec3(0.0);
  vec3 albedo = vec3(0.0);
  for (int i = 0; i < lobeSamples; i++) {
    vec4 light = sampleLobe(i, v);
    if (light.z <= 0.0) continue;
    // The small constant lets a black lobe show the plain mean, which its neighbours can be blended with.
    vec3 weight = (finite(lobeValue(light.xyz, v, vec3(0.0, 0.0, 1.0)) * light.w) + 1e-9) * light.z;
    float level = 0.5 * log2(light.w * texelsPerSteradian * (mirrorWarp ? 0.6 : 1.0));
    sum += weight * textureLod(environmentCube, mapFromSurface * light.xyz, level).rgb;
    albedo += weight;
  }
  sourceTexel = vec4(finite(sum / albedo), 1.0);
}
