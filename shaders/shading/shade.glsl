// Clustered forward shading: punctual lights, the environment, emission and fog, as premultiplied linear light.

#include "../common/indirect.glsl"
#include "./direct-light.glsl"
#include "./specular-aa.glsl"

layout(location = 0) out vec4 color;

vec3 debugColor(Surface s) {
#if defined(DEBUG_SHADOW)
  return vec3(visibilityOf(lighting.firstShadow.x, lighting.firstShadow.y > 0.0));
#elif defined(DEBUG_NORMAL)
  return 0.5 + 0.5 * s.normal;
#elif defined(DEBUG_DEPTH)
  float depth = max(-(view.viewFromWorld * vec4(fragmentPosition.xyz, 1.0)).z, 0.0);
  return vec3(1.0 - log2(1.0 + depth / lighting.depthScale.x) * lighting.depthScale.y);
#else
  return vec3(1.0);
#endif
}

vec3 directionToEye() {
#ifdef SWIFTSHADER
  // On a large triangle SwiftShader's position lies off the pixel's ray (see shadow/receiver.glsl), and so would highlights.
  vec3 ray = (view.viewFromClip * vec4(2.0 * gl_FragCoord.xy / view.size - 1.0, 1.0, 1.0)).xyz;
  return normalize(view.eye.w > 0.0 ? -ray * mat3(view.viewFromWorld) : view.eye.xyz);
#else
  return normalize(view.eye.xyz - fragmentPosition.xyz * view.eye.w);
#endif
}

void main() {
  Surface s = readSurface();
  vec3 toEye = directionToEye();
#ifdef SHADOWS
  beginShadows(toEye);
#endif

  vec3 direct = s.emissive;
  vec3 diffuse = vec3(0.0);
  vec3 specular = vec3(0.0);
#hook emission(s, toEye, direct)
#if defined(DEBUG_RAW)
#elif defined(UNLIT) || (defined(POINTS_OR_LINES) && !defined(HAS_NORMAL))
  direct += s.baseColor;
#elif defined(NO_LIGHT) && !defined(RADIANCE_LIT) && !defined(LIGHTMAP)
  // A world without any light shows its shapes as if lit from the eye.
  if (maxOf(direct) == 0.0) direct = s.baseColor * (0.15 + 0.5 * saturate(dot(s.normal, toEye)));
#else
  widenHighlights(s);
  if (surfaceCover > 0.0) direct += directLight(s, toEye);
#if defined(RADIANCE_LIT)
  radianceIndirect(s, toEye, diffuse, specular);
#elif defined(ENVIRONMENT)
  environmentLight(s, toEye, diffuse, specular);
  diffuse *= 1.0 - s.transmission;
#endif
#hook indirect(s, toEye, diffuse, specular)
#hook baked(s, toEye, diffuse, specular)
#endif

  vec4 removable;
  vec3 light = direct + occludedIndirect(diffuse, specular, s.occlusion, dot(s.normal, toEye), s.roughness, removable);
#hook occlude(removable, light)
#hook light(s, toEye, light)
  float transmittance = fogTransmittance(fragmentPosition.xyz, toEye);
#if defined(DEBUG_CASCADES) && defined(SHADOWS)
  light = shadowDebugColor() * (0.25 + min(luminance(light), 1.0));
#endif

  float coverage = saturate(s.alpha);
  light *= coverage * transmittance;
#hook transmit(s, toEye, transmittance, light, coverage)
  light += fogLight(transmittance) * coverage;
#ifdef DEBUG_RAW
  light = debugColor(s) * coverage;
#endif
  color = vec4(finite(light), coverage);
#ifdef ALPHA_TO_COVERAGE
  color.a = surfaceCover;
#endif
#hook write(s, removable, transmittance)
#hook finish(color)
#ifdef ALPHA_MASK
  // Last, because derivatives after a discard are undefined.
  if (surfaceCover == 0.0) discard;
#endif
}
