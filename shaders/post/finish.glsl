// A view's last step: its glow is added, and its light becomes display bytes.
#include "../common/sample-encoding.glsl"
#include "../common/dither.glsl"

uniform sampler2D source;
uniform float encoding;
#ifdef BLOOM
uniform sampler2D glow;
uniform float glowIntensity;
#endif

in vec2 uv;
out vec4 color;

void main() {
#ifdef SCALED
  vec4 scene = textureLod(source, uv, 0.0);
#else
  vec4 scene = texelFetch(source, ivec2(uv * view.size), 0);
#endif
#ifdef ENCODED
  scene = decodeSamples(scene, encoding);
#endif
#ifdef BLOOM
  scene.rgb += glowIntensity * textureLod(glow, uv, 0.0).rgb;
#endif
  color = dithered(displayColor(scene), source, ivec2(uv * view.size));
}
