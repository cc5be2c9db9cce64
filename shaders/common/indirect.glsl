// How occlusion darkens indirect light, and what shading hands to the occlusion pass. That pass runs after shading and takes away
// removable.rgb × max(occlusion − removable.a, 0), so a point keeps the lesser of its baked and its ray-marched
// visibility, and a crease that both know of is not darkened twice.

// The share of specular light that occlusion takes, for each share of diffuse light: 1 on a rough or grazing surface,
// a third on a mirror seen head on. It is the secant, at a visibility of 0.6, of Lagarde and de Rousiers' formula.
float specularOcclusionShare(float nDotV, float roughness) {
  return clamp((1.4 - pow(max(nDotV, 0.0) + 0.6, exp2(-16.0 * roughness * roughness - 1.0))) * 2.5, 0.0, 1.0);
}

// Returns the indirect light under the material's own occlusion texture, whose value is `baked` (1 is open).
vec3 occludedIndirect(vec3 diffuse, vec3 specular, float baked, float nDotV, float roughness, out vec4 removable) {
  removable = vec4(diffuse + specular * specularOcclusionShare(nDotV, roughness), 1.0 - baked);
  return diffuse + specular - removable.rgb * removable.a;
}
