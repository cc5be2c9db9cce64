// Forward shading: punctual lights, the environment, emission and fog, as premultiplied linear light.

#include "../common/indirect.glsl"
#include "./direct-light.glsl"

layout(location = 0) out vec4 color;

// The share of a surface's light that reaches the eye through exponential height fog.
float fogTransmittance(Surface s, vec3 toEye) {
#ifdef FOG
  float path = max(dot(view.eye.xyz * view.eye.w - s.position, toEye) - lighting.fogStart, 0.0);
  float top = -lighting.fogFalloff * s.worldPosition.y;
  float rise = -lighting.fogFalloff * toEye.y * path;
  // The mean density along the path, taken from its denser end so that nothing overflows.
  float span = max(abs(rise), 1e-3);
  return exp(-lighting.fogDensity * path * exp(min(top + max(rise, 0.0), 40.0)) * (1.0 - exp(-span)) / span);
#else
  return 1.0;
#endif
}

vec3 debugColor(Surface s) {
#if defined(DEBUG_SHADOW)
  return vec3(visibilityOf(lighting.firstShadow.x, lighting.firstShadow.y > 0.0));
#elif defined(DEBUG_NORMAL)
  return 0.5 + 0.5 * s.normal;
#elif defined(DEBUG_DEPTH)
  float depth = max(-(view.viewFromWorld * vec4(s.position, 1.0)).z, 0.0);
  return vec3(1.0 - log2(1.0 + depth / lighting.depthScale.x) * lighting.depthScale.y);
#else
  return vec3(1.0);
#endif
}

void main() {
  Surface s = readSurface();
  vec3 toEye = normalize(view.eye.xyz - s.position * view.eye.w);
#ifdef SHADOWS
  beginShadows(s);
#endif

  vec3 direct = s.emissive;
  vec3 diffuse = vec3(0.0);
  vec3 specular = vec3(0.0);
#ifdef CLEARCOAT
  direct *= 1.0 - s.clearcoat * mix(0.04, 1.0, schlickWeight(saturate(dot(s.clearcoatNormal, toEye))));
#endif
#if defined(DEBUG_RAW)
#elif defined(UNLIT) || (defined(POINTS_OR_LINES) && !defined(HAS_NORMAL))
  direct += s.baseColor;
#elif defined(NO_LIGHT) && !defined(RADIANCE_LIT)
  // A world without any light shows its shapes as if lit from the eye.
  if (maxOf(direct) == 0.0) direct = s.baseColor * (0.15 + 0.5 * saturate(dot(s.normal, toEye)));
#else
  direct += directLight(s, toEye);
#if defined(RADIANCE_LIT)
  radianceIndirect(s, toEye, diffuse, specular);
#elif defined(ENVIRONMENT)
  environmentLight(s, toEye, diffuse, specular);
  diffuse *= 1.0 - s.transmission;
#endif
#endif

  float transmittance = fogTransmittance(s, toEye);
#ifdef SPLIT_INDIRECT
  vec3 light = direct + splitIndirect(s, toEye, diffuse, specular, transmittance);
#else
  vec4 removable;
  vec3 light = direct + occludedIndirect(diffuse, specular, s.occlusion, dot(s.normal, toEye), s.roughness, removable);
#endif
#if defined(DEBUG_CASCADES) && defined(SHADOWS)
  light = shadowDebugColor() * (0.25 + min(luminance(light), 1.0));
#endif

  float coverage = saturate(s.alpha);
  light *= coverage * transmittance;
#ifdef TRANSMISSION
  // One alpha serves all three channels, so tinted glass darkens what is behind it but does not colour it.
  float reflectance = mix(maxOf(s.f0), s.f90, schlickWeight(saturate(dot(s.normal, toEye))));
  coverage *= 1.0 - s.transmission * (1.0 - s.metallic) * (1.0 - reflectance) * saturate(luminance(s.baseColor));
#endif
#ifdef FOG
  light += lighting.fogColor * coverage * (1.0 - transmittance);
#endif
#ifdef DEBUG_RAW
  light = debugColor(s) * coverage;
#endif
  color = vec4(finite(light), coverage);
}
