// Reads an instance's tint: three texels per slot.
#include "../mesh/instance.glsl"

uniform sampler2D tintTable;

out vec4 tintFactors;
out vec3 tintEmission;
#ifdef CUSTOM_SURFACE
out vec4 tintNumbers;
#endif

void readTint(int slot) {
  ivec2 texel = TEXEL_OF(slot, INSTANCES_PER_ROW) * ivec2(3, 1);
  tintFactors = texelFetch(tintTable, texel, 0);
  tintEmission = texelFetch(tintTable, texel + ivec2(1, 0), 0).rgb;
#if defined(CUSTOM_SURFACE) || defined(DISPLACED)
  tintData = texelFetch(tintTable, texel + ivec2(2, 0), 0);
#endif
#ifdef CUSTOM_SURFACE
  tintNumbers = tintData;
#endif
}
