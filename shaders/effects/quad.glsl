// Colours a sprite, a glyph or a particle. The result is premultiplied, so alpha and additive ones share a blend state:
// an additive one simply has no alpha.

#include "../common/color.glsl"
#include "./quad-varyings.glsl"
#include "./image.glsl"
#ifdef LIT
#include "./quad-light.glsl"
#endif

#ifdef SOFT
#include "../common/view-position.glsl"
uniform sampler2D sceneDepth;
// Its x is the near plane.
uniform vec2 lens;
#endif

layout(location = 0) out vec4 color;

// Soft particles (Lorach, 2007): it fades out towards the opaque surface behind it, and towards the near plane.
float softening() {
#ifdef SOFT
  if (quadStyle.y <= 0.0) return 1.0;
  float scene = -viewPositionAt(sceneDepth, ivec2(gl_FragCoord.xy)).z;
  float depth = -(view.viewFromWorld * vec4(fragmentPosition.xyz, 1.0)).z;
  // At a silhouette, the one sample that was stored may be of something in front. The depth test deals with that.
  return saturate(min(abs(scene - depth), depth - lens.x) / quadStyle.y);
#else
  return 1.0;
#endif
}

void main() {
  int style = int(quadStyle.x + 0.5), look = style & STYLE_LOOK;
  mat2 footprint = mat2(dFdx(quadPoint.xy), dFdy(quadPoint.xy));
  vec3 bumps = vec3(0.0);
#ifdef LOOKS
  float pixel = length(fwidth(quadPoint.zw));
#endif

  vec4 texel = vec4(1.0);
  if (look == LOOK_IMAGE) texel = imageAt(style, footprint);
#ifdef GLYPHS
  else if (look == LOOK_GLYPH) texel = vec4(glyphCoverage(footprint));
#endif
#ifdef LOOKS
  else texel = lookAt(look, pixel, bumps);
#endif
  float strength = quadColor.a * softening();
  color = vec4(texel.rgb * quadColor.rgb, texel.a) * strength;

  vec3 toEye = normalize(view.eye.xyz - fragmentPosition.xyz * view.eye.w);
#ifdef LIT
  color.rgb *= lightOnQuad((style & STYLE_LIT) != 0 && color.a > 1e-3, toEye, bumps);
#endif
#ifndef LOOKS
  if (look != LOOK_GLYPH) color.rgb += quadExtra * color.a;
#endif

  bool adds = (style & STYLE_ADD) != 0;
#ifdef HUD
  // The finished picture is sRGB, and is blended as a page is.
  color.rgb = srgbFromLinear(min(color.rgb / max(color.a, 1e-6), 1.0)) * color.a;
  if (adds) color.a = 0.0;
#else
  float transmittance = fogTransmittance(fragmentPosition.xyz, toEye);
  if (adds) color.a = 0.0;
  color.rgb = finite(color.rgb * transmittance + fogLight(transmittance) * color.a);
#endif
}
