// A radiance material's light. Each lobe is its albedo at the pixel's own angle, times the mean radiance that its map
// holds for the pixel's own normal or reflection. The environment's sun is in no map: it is lit like any other light.
#include "./sphere-map.glsl"

uniform sampler2D radianceAlbedos, diffuseMap, glossyMap;
// For the diffuse lobe, the glossy one and the coat.
uniform vec3 lobeRoughnesses, lobeTints;
// How the glossy lobe is lit: through its map with the mirror warp, or straight from the environment.
uniform bool glossyMirrors, glossySharp;
// The view for which the glossy map was blended, in the environment's frame.
uniform vec3 glossyView;

// A normal map can turn a normal away from the eye, where no BRDF is defined.
vec3 visibleNormal(Surface s, vec3 toEye) {
  return normalize(s.normal + toEye * max(0.01 - dot(s.normal, toEye), 0.0));
}

vec3 lobeTint(Surface s, int lobe) {
  return mix(vec3(1.0), s.baseColor, lobeTints[lobe]);
}

vec3 radianceDirect(Surface s, vec3 toLight, vec3 toEye) {
  vec3 n = visibleNormal(s, toEye);
  float nl = dot(n, toLight);
  vec3 sum = vec3(0.0);
  if (nl <= 0.0) return sum;
#ifdef DIFFUSE_LOBE
  sum += diffuseLobe(toLight, toEye, n) * lobeTint(s, 0);
#endif
#ifdef GLOSSY_LOBE
  sum += glossyLobe(toLight, toEye, n) * lobeTint(s, 1);
#endif
#ifdef COAT_LOBE
  sum += coatLobe(toLight, toEye, n);
#endif
  return finite(sum * nl);
}

#ifdef ENVIRONMENT
vec3 lobeAlbedo(int lobe, float nv) {
  float u = sqrt(nv) / (sqrt(nv) + sqrt(1.0 - nv));
  vec2 texel = vec2(u * float(ALBEDO_WIDTH - 1), lobe) + 0.5;
  return textureLod(radianceAlbedos, texel / vec2(ALBEDO_WIDTH, 3), 0.0).rgb;
}

// A map's alpha rises to 1 as its first bakes ease in. The prefiltered environment makes up the rest.
vec3 meanRadiance(sampler2D map, bool mirrors, vec3 n, vec3 v, float nv, float roughness) {
  vec3 central = mapFromWorld(n);
  if (mirrors) {
    // A pixel's view differs from the map's. A wide lobe clings to the normal, the more so at a slant, so it follows
    // its reflection only part of the way. The share is fitted to integrals of real skies.
    float alpha2 = square(square(roughness));
    float cling = min(alpha2 / (alpha2 + 0.19) * mix(1.7, 0.4, nv), 1.0);
    central = reflect(-mix(mapFromWorld(v), glossyView, cling), central);
  }
  vec4 mapped = readOctahedral(map, central);
  vec3 mean = mapped.rgb * environment.scale;
  if (mapped.a > 0.999) return mean;
  return mean + (1.0 - mapped.a) * (mirrors ? environmentReflection(n, v, nv, roughness) : environmentIrradiance(n));
}

// For a lobe that is narrower than a map's texels. It shows the sun's disc at its true size.
vec3 sharpRadiance(vec3 n, vec3 v, float nv, float roughness) {
  vec2 sun = environmentSunGgx(n, v, nv, roughness);
  // The cube's two sharpest levels are mixed by roughness. A lobe's width, and more so its tail, falls faster than that.
  float blur = roughness * pow(min(8.0 * roughness + 1e-6, 1.0), 1.5);
  return environmentReflection(n, v, nv, blur) + (sun.x + sun.y) * environment.sunIrradiance;
}
#endif

void radianceIndirect(Surface s, vec3 toEye, out vec3 diffuse, out vec3 specular) {
  diffuse = specular = vec3(0.0);
#ifdef ENVIRONMENT
  vec3 n = visibleNormal(s, toEye);
  float nv = saturate(dot(n, toEye));
  vec3 toSun = environment.sunDirection;
  vec3 sunlight = environment.sunIrradiance * dot(n, toSun);
  bool sunlit = maxOf(sunlight) > 0.0;
  locateSurface(s, toEye);
  vec4 local;
#ifdef DIFFUSE_LOBE
  local = localDiffuse();
  diffuse = lobeAlbedo(0, nv) * (local.rgb + local.a * meanRadiance(diffuseMap, false, n, toEye, nv, 1.0));
  if (sunlit) diffuse += finite(diffuseLobe(toSun, toEye, n) * sunlight) * local.a;
  diffuse *= lobeTint(s, 0);
#endif
#ifdef GLOSSY_LOBE
  local = localSpecular(n, toEye, lobeRoughnesses[1]);
  if (glossySharp) {
    specular = lobeAlbedo(1, nv) * sharpRadiance(n, toEye, nv, lobeRoughnesses[1]);
  } else {
    specular = lobeAlbedo(1, nv) * meanRadiance(glossyMap, glossyMirrors, n, toEye, nv, lobeRoughnesses[1]);
    if (sunlit) specular += finite(glossyLobe(toSun, toEye, n) * sunlight);
  }
  specular = (lobeAlbedo(1, nv) * local.rgb + local.a * specular) * lobeTint(s, 1);
#endif
#ifdef COAT_LOBE
  local = localSpecular(n, toEye, lobeRoughnesses[2]);
  specular += lobeAlbedo(2, nv) * (local.rgb + local.a * sharpRadiance(n, toEye, nv, lobeRoughnesses[2]));
#endif
#endif
}
