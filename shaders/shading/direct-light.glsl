// Sums the punctual lights at a surface. Point and spot lights are found through a grid over the camera's volume,
// whose cells hold one bit for each light that reaches them.

#include "./punctual-brdf.glsl"

vec3 compensation;

// `isLocal` is a constant wherever light is summed, so a kind of light that never has a shadow compiles no lookup.
float visibilityOf(float shadow, bool isLocal) {
#ifdef SHADOWS
  shadowHue = vec3(1.0);
  bool possible = isLocal ? SHADOW_LOCAL == 1 : SHADOW_SUN == 1;
  if (possible && shadow >= 0.0 && fragmentPosition.w > 0.5) return shadowVisibility(int(shadow), isLocal);
#endif
  return 1.0;
}

vec3 lightFrom(Surface s, vec3 toLight, vec3 toEye, vec3 illuminance, float shadow, bool isLocal) {
#hook incident(s, toLight)
  if (dot(s.normal, toLight) <= 0.0) return vec3(0.0);
  illuminance *= visibilityOf(shadow, isLocal);
#ifdef SHADOW_PARTIAL
  illuminance *= shadowHue;
#endif
#ifdef RADIANCE_LIT
  return illuminance * radianceDirect(s, toLight, toEye);
#else
  return illuminance * standardDirect(s, toLight, toEye, compensation);
#endif
}

#ifdef LOCAL_LIGHTS
uniform usampler2D lightGrid;

// Keep in step with LightGrid.bin, which is the same mapping from the other side.
ivec2 gridTexelAt(vec3 position) {
  vec3 p = (grid.viewFromWorld * vec4(position, 1.0)).xyz;
  float depth = -p.z;
  vec2 extent = grid.halfSize * mix(1.0, depth, grid.perspective) + vec2(grid.spread * abs(depth - grid.focus), 0.0);
  vec3 unit = vec3(0.5 + 0.5 * p.xy / extent, sqrt(max((depth - grid.nearest) / grid.depthRange, 0.0)));
  ivec3 cell = ivec3(clamp(unit, 0.0, 0.9999) * vec3(GRID_X, GRID_Y, GRID_Z));
  return ivec2(cell.y * GRID_X + cell.x, cell.z);
}

// Reads on through a cell's words until `bits` holds a light. `word` counts those that have been read.
void skipEmptyWords(ivec2 texel, inout int word, inout uint bits) {
  while (bits == 0u && word < int(grid.words)) bits = texelFetch(lightGrid, texel + ivec2(0, word++ * GRID_Z), 0).r;
}

vec3 localLight(Surface s, vec3 toEye, int index) {
  vec4 place = local.lights[3 * index];
  vec3 offset = place.xyz - fragmentPosition.xyz;
  float squared = max(dot(offset, offset), 1e-12);
  vec3 toLight = offset * inversesqrt(squared);
  // KHR_lights_punctual's window on the inverse square, and its cone.
  float reach = saturate(1.0 - square(squared * place.w));
#ifdef SPOT_LIGHTS
  vec4 cone = local.lights[3 * index + 2];
  reach *= saturate(dot(cone.xyz, toLight) + cone.w);
#endif
  if (reach <= 0.0) return vec3(0.0);
#hook falloff(squared)
  vec4 emission = local.lights[3 * index + 1];
  return lightFrom(s, toLight, toEye, emission.rgb * (reach * reach / squared), emission.w, true);
}
#endif

vec3 directLight(Surface s, vec3 toEye) {
  vec3 sum = vec3(0.0);
  compensation = energyCompensation(s, toEye);
#if DIRECTIONAL_LIGHTS == 1
  sum = lightFrom(s, lighting.suns[0].xyz, toEye, lighting.suns[1].rgb, lighting.suns[1].w, false);
#elif DIRECTIONAL_LIGHTS > 1
  for (int i = 0; i < 2 * int(lighting.sunCount); i += 2) {
    sum += lightFrom(s, lighting.suns[i].xyz, toEye, lighting.suns[i + 1].rgb, lighting.suns[i + 1].w, false);
  }
#endif
#ifdef LOCAL_LIGHTS
  ivec2 texel = gridTexelAt(fragmentPosition.xyz);
  int word = 0;
  uint bits = 0u;
  skipEmptyWords(texel, word, bits);
  // One loop over all the words, so that pixels in different cells keep step. SwiftShader would also run the body of
  // a `while` loop once more than it need.
  do {
    if (bits == 0u) break;
    uint lowest = bits & (~bits + 1u);
    bits ^= lowest;
    // This version of GLSL has no findLSB, but a power of two's exponent is the same thing.
    sum += localLight(s, toEye, 32 * (word - 1) + (floatBitsToInt(float(lowest)) >> 23) - 127);
    skipEmptyWords(texel, word, bits);
  } while (bits != 0u);
#endif
  return sum;
}
