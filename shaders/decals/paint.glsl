// Lays the decals of a fragment's cell over its surface, lowest first.

#ifdef INSTANCES_PER_ROW
#include "./image.glsl"

uniform mat4 decalViewFromWorld;
// The half size of the camera's volume; 1 if that grows with depth; and the spread of its views.
uniform vec4 decalLens;
// The depth at which the views meet; that of the first slice; and the reach of all slices.
uniform vec3 decalDepths;
uniform vec3 decalCells;

in vec3 meshLayers;

// `across` and `down` are a pixel's steps in the position.
void paintDecal(inout Surface s, int record, vec3 across, vec3 down) {
  // The share of the box's depth, at each end, over which a decal fades.
  const float END_FADE = 0.1;
  vec4 high = decalTexel(record), low = decalTexel(record + 1);
  vec4 x = decalTexel(record + 2), y = decalTexel(record + 3), z = decalTexel(record + 4);
  mat3 axes = mat3(x.xyz, y.xyz, z.xyz);
  vec3 inBox = (fragmentPosition.xyz - high.xyz - low.xyz / float(DECAL_LOW_SCALE)) * axes;
  vec2 stepAcross = (across * axes).xy, stepDown = (down * axes).xy;
  // The share of the pixel that lies within the box's sides.
  vec2 pixel = max(sqrt(stepAcross * stepAcross + stepDown * stepDown), 1e-5);
  vec2 within = clamp((min(0.5 - abs(inBox.xy), 0.5 * pixel) + min(0.5 + abs(inBox.xy), 0.5 * pixel)) / pixel, 0.0, 1.0);
  float facing = dot(s.smoothNormal, normalize(z.xyz));
  float weight = within.x * within.y * saturate((0.5 - abs(inBox.z)) / END_FADE);
  weight *= smoothstep(high.w, max(low.w, high.w + 1e-3), facing);
  bool chosen = any(notEqual(ivec3(meshLayers + 0.5) & ivec3(x.w, y.w, z.w), ivec3(0)));
  if (!(weight > 0.0 && chosen)) return;

  const vec2 UPRIGHT = vec2(1.0, -1.0);
  vec4 color = decalTexel(record + 5), emissive = decalTexel(record + 6);
  vec4 image = decalImage(record, 0.5 + inBox.xy * UPRIGHT, stepAcross * UPRIGHT, stepDown * UPRIGHT) * (weight * color.a);
  float kept = 1.0 - image.a;
#ifdef ALPHA_BLEND
  float alpha = s.alpha * kept + image.a;
  s.baseColor = (s.baseColor * (s.alpha * kept) + image.rgb * color.rgb) / max(alpha, 1e-6);
  s.alpha = alpha;
#else
  s.baseColor = s.baseColor * kept + image.rgb * color.rgb;
#endif
  s.emissive = s.emissive * kept + image.rgb * emissive.rgb;
  s.metallic *= kept;
  s.transmission *= kept;
  if (emissive.w >= 0.0) s.roughness = mix(s.roughness, emissive.w, image.a);
}

// The mapping to cells is DecalGrid.measure's, from the other side.
void paintDecals(inout Surface s) {
  vec3 across = dFdx(fragmentPosition.xyz), down = dFdy(fragmentPosition.xyz);
  vec3 p = (decalViewFromWorld * vec4(fragmentPosition.xyz, 1.0)).xyz;
  float depth = -p.z;
  float slice = (depth - decalDepths.y) / decalDepths.z;
  if (!(slice >= 0.0 && slice <= 1.0)) return;
  vec2 extent = decalLens.xy * mix(1.0, depth, decalLens.z) + vec2(decalLens.w * abs(depth - decalDepths.x), 0.0);
  vec3 place = floor(clamp(vec3(0.5 + 0.5 * p.xy / extent, sqrt(slice)), 0.0, 0.9999) * decalCells);
  ivec3 cell = ivec3(decalTexel(int((place.z * decalCells.y + place.y) * decalCells.x + place.x)).xyz);
  for (int i = 0; i < cell.z; i++) {
    int decal = int(decalTexel(cell.x * DECAL_TABLE_SIDE + cell.y + (i >> 2))[i & 3]);
    paintDecal(s, DECAL_FIRST_RECORD + DECAL_RECORD_TEXELS * decal, across, down);
  }
}
#endif
