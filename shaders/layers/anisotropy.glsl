// Anisotropic GGX: the surface is rougher along one tangent, so highlights stretch that way, as on brushed metal.
// Lights and the sky's sun get the true lobe. The rest of the sky is looked up about a bent normal (McAuley, 2015).

// The rougher direction, the one across it, and how much rougher it is.
vec3 grainAlong;
vec3 grainAcross;
float grainStrength;

void readAnisotropy(inout Surface s) {
  vec2 direction = vec2(1.0, 0.0);
  vec2 uv = vec2(0.0);
#ifdef HAS_UV
  uv = fragmentUv;
#endif
  grainStrength = material.anisotropy.z;
#ifdef ANISOTROPY_MAP
  uv = transformedUv(ANISOTROPY_MAP, false);
  vec3 texel = readMap(anisotropyTexture, ANISOTROPY_MAP).rgb;
  direction = texel.rg * 2.0 - 1.0;
  grainStrength *= texel.b;
#endif
  vec2 turn = material.anisotropy.xy;
  grainAlong = mat2x3(tangentFrame(uv)) * (mat2(turn.x, turn.y, -turn.y, turn.x) * direction);
}

// After the game's own shader, which may have changed the normal. Where there are no uvs, there is no grain.
void settleAnisotropy(inout Surface s) {
  grainAcross = cross(s.normal, grainAlong);
  if (dot(grainAcross, grainAcross) < 1e-12) {
    grainStrength = 0.0;
    grainAcross = cross(s.normal, abs(s.normal.x) < 0.7 ? vec3(1, 0, 0) : vec3(0, 1, 0));
  }
  grainAcross = normalize(grainAcross);
  grainAlong = cross(grainAcross, s.normal);
}

// The distribution times the visibility, times n·l, as in ggxLobe.
void anisotropicLobe(Surface s, vec3 toLight, vec3 toEye, vec3 halfway, out float lobe) {
  float across = square(max(s.roughness, 0.05));
  vec3 alpha = vec3(mix(across, 1.0, square(grainStrength)), across, 1.0);
  mat3 frame = mat3(grainAlong, grainAcross, s.normal);
  vec3 l = toLight * frame, v = toEye * frame, h = halfway * frame / alpha;
  float nl = saturate(l.z);
  float masking = nl * length(v * alpha) + max(abs(v.z), 1e-4) * length(l * alpha);
  lobe = (0.5 / PI) * nl / (alpha.x * alpha.y * square(dot(h, h)) * masking);
}

#ifdef ENVIRONMENT
// From environment/surface-light.glsl, which follows.
vec4 ambientReflection(vec3 normal, vec3 view, float NoV, float roughness);

void anisotropicEnvironment(Surface s, vec3 toEye, float NoV, vec2 albedo, out mat2x3 lobe) {
  vec3 facing = toEye - grainAcross * dot(grainAcross, toEye);
  float kept = square(square(1.0 - grainStrength * (1.0 - s.roughness)));
  vec3 bent = normalize(mix(facing * inversesqrt(dot(facing, facing) + 1e-12), s.normal, kept));
  vec4 ambient = ambientReflection(bent, toEye, clamp(dot(bent, toEye), 1e-4, 1.0), s.roughness);
  lobe = outerProduct(ambient.rgb, albedo);
  if (environment.sunRadius <= 0.0) return;
  vec3 halfway = normalize(environment.sunDirection + toEye + s.normal * 1e-6);
  float sun;
  anisotropicLobe(s, environment.sunDirection, toEye, halfway, sun);
  float grazing = pow(saturate(1.0 - dot(toEye, halfway)), 5.0);
  lobe += outerProduct(environment.sunIrradiance * (sun * ambient.a), vec2(1.0 - grazing, grazing));
}
#endif
