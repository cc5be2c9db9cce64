// Draws a caster that lets some light through. The target keeps the least of each channel: of the light passed, and of depth.

uniform vec3 clearPart;
// The depth at the near plane, from there to the far one, and the same two for the range that is stored.
uniform vec4 depthRanges;
uniform bool perspective;

out vec4 texel;

void main() {
  Surface s = readSurface();
  float depth = perspective ? -log(gl_FragCoord.w) : depthRanges.x + gl_FragCoord.z * depthRanges.y;
  float opacity = saturate(s.alpha * tintOpacity);
  // `clearPart` has the material's colour in it, but not its texture's.
  vec3 passed = min(clearPart * s.baseColor / max(material.baseColor.rgb, 1e-6), 1.0);
  texel = vec4(mix(vec3(1.0), passed, opacity), opacity > 0.002 ? saturate((depth - depthRanges.z) / depthRanges.w) : 1.0);
}
