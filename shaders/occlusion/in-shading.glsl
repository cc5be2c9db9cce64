// Runs inside opaque shading, after a depth pre-pass: takes away the occluded share of the indirect light.
#include "./lookup.glsl"

void occludeLight(vec4 removable, inout vec3 light) {
  light += removable.rgb * min(visibilityAt(ivec2(gl_FragCoord.xy)) - 1.0 + removable.a, 0.0);
}
