// Screen-space refraction. A ray bends once, where it enters, and the view is looked up where it leaves. On the way it is
// absorbed by the Beer-Lambert law. Roughness spreads it, so the blur grows with the distance to what is behind.
#include "./behind.glsl"

// Blurred likewise, from a quarter of the size: the reciprocal of the depth, or in an orthographic view the depth.
uniform sampler2D behindNearness;
// The last mip level of behindColor that has been made.
uniform float blurLevels;
// For the near wall of hollow glass, about how far behind it the far one is. That is not in the depth.
uniform float wallGap;

// From shading/fog.glsl and common/albedo.glsl.
vec3 fogLight(float transmittance);
vec2 ggxAlbedo(float NoV, float roughness);

#ifdef VOLUME
in float fragmentThickness;
#endif
float glassThickness = 0.0;
float glassRoughness;

void readGlass(inout Surface s) {
#ifdef TRANSMISSION
  s.transmission = material.transmission;
#endif
#ifdef TRANSMISSION_MAP
  s.transmission *= readMap(transmissionTexture, TRANSMISSION_MAP).r;
#endif
#ifdef VOLUME
  glassThickness = material.thickness * fragmentThickness;
#endif
#ifdef THICKNESS_MAP
  glassThickness *= readMap(thicknessTexture, THICKNESS_MAP).g;
#endif
}

// Before specular anti-aliasing widens it: a smooth ball blurs nothing.
void noteRoughness(Surface s) {
  glassRoughness = s.roughness;
}

#ifdef FROSTED
// A level of the pyramid, as it is looked up, has a standard deviation of about 0.8 of its texels.
float levelOfBlur(float pixels) {
  return clamp(log2(max(pixels, 1e-3) / 0.8), 0.0, blurLevels);
}

// The blur is taken from the mean distance over about the area that it covers, which takes two rounds to find.
float blurLevelAt(vec2 pixel, float roughness) {
  if (blurLevels == 0.0) return 0.0;
  // The microfacets' slopes spread by α, and the glass turns that into an angle by how much it refracts.
  float widest = square(roughness) * material.bend * 0.5 * view.size.y * view.clipFromView[1][1];
  float depth = depthOfFragment();
  float most = wallGap / mix(1.0, depth + wallGap, view.eye.w);
  float level = levelOfBlur(0.25 * widest);
  for (int i = 0; i < 2; i++) {
    float nearness = textureLod(behindNearness, pixel / view.size, max(level - 2.0, 0.0)).r;
    level = levelOfBlur(widest * min(mix(nearness - depth, 1.0 - nearness * depth, view.eye.w), most));
  }
  return level;
}

vec4 blurredBehind(vec2 pixel, float level) {
  vec2 uv = pixel / view.size;
  // Four taps hide the creases that one bilinear lookup leaves between texels.
  vec2 reach = 0.5 * (exp2(level) - 1.0) / view.size;
  return 0.25 * (
    textureLod(behindColor, uv + reach, level) + textureLod(behindColor, uv + vec2(reach.x, -reach.y), level) +
    textureLod(behindColor, uv - reach, level) + textureLod(behindColor, uv - vec2(reach.x, -reach.y), level));
}
#else
float blurLevelAt(vec2 pixel, float roughness) { return 0.0; }
vec4 blurredBehind(vec2 pixel, float level) { return textureLod(behindColor, pixel / view.size, 0.0); }
#endif

void transmit(Surface s, vec3 toEye, float transmittance, inout vec3 light, inout float coverage) {
#ifdef TRANSMISSION
  vec2 albedo = ggxAlbedo(clamp(dot(s.normal, toEye), 1e-4, 1.0), s.roughness);
  vec3 passed = coverage * saturate(s.transmission * (1.0 - s.metallic)) * s.baseColor * (1.0 - s.f0 * albedo.x - s.f90 * albedo.y);
#ifdef CLEARCOAT
  passed *= 1.0 - coatReflectance(s, toEye);
#endif

#ifdef VOLUME
  // An opaque thing inside the volume, such as a pool's floor, ends the path early.
  vec2 own = ownPixel();
  float path = clamp(distanceBehind(own), 0.0, glassThickness);
  passed *= exp2(-material.absorption * path);
  vec2 pixel = unhiddenPixel(own, path * refract(-toEye, s.normal, 1.0 / material.ior));
#else
  vec2 pixel = gl_FragCoord.xy;
#endif
  float level = blurLevelAt(pixel, glassRoughness);
  vec4 seen = blurredBehind(pixel, level);
  vec3 behind = seen.rgb + clearLight.rgb * (1.0 - seen.a);
#ifdef DISPERSION
  float spread = 0.025 * material.dispersion * (material.ior - 1.0);
  vec4 red = blurredBehind(unhiddenPixel(own, path * refract(-toEye, s.normal, 1.0 / max(material.ior - spread, 1.0))), level);
  vec4 blue = blurredBehind(unhiddenPixel(own, path * refract(-toEye, s.normal, 1.0 / (material.ior + spread))), level);
  behind.rb = vec2(red.r, blue.b) + clearLight.rb * (1.0 - vec2(red.a, blue.a));
#endif

#ifndef VOLUME
  // Blending can pass the grey part of what is neither bent nor blurred, and that is right for any number of panes.
  float grey = min(passed.r, min(passed.g, passed.b)) * saturate(1.0 - 2.0 * level);
  passed -= grey;
  coverage -= grey;
#endif
  // The fog in front of the glass is in that light already, and is added again after this.
  light += passed * (behind - fogLight(transmittance));
  // On a see-through canvas, the page shows through the glass too.
  if (clearLight.a < 1.0) {
    float open = (1.0 - seen.a) * (1.0 - texelFetch(behindColor, ivec2(gl_FragCoord.xy), 0).a);
    coverage -= saturate(luminance(passed)) * open * (1.0 - clearLight.a);
  }
#endif
}
