// Opens a hole in whatever stands between the camera and the ball. An opaque material's shadow stays whole.
void describe(inout Surface surface) {
  vec3 toBall = ball - (surface.worldPosition - surface.position);
  float along = dot(surface.position, toBall) / dot(toBall, toBall);
  float offAxis = length(surface.position / max(along, 1e-3) - toBall);
  float inFront = (1.0 - along) * length(toBall);
  // What is close to the camera hides more, so the hole widens towards it.
  float radius = 1.4 + 0.3 * pow(max(inFront - 2.5, 0.0), 2.0);
  float opening = smoothstep(0.7, 1.5, inFront) * (1.0 - smoothstep(0.92 * radius, radius, offAxis));
  opening *= strength * smoothstep(0.2, 0.6, surface.worldPosition.y - ball.y);
  // No light reaches the inside of a cut stone, so the rim gets some of its own.
  surface.emissive += 0.4 * smoothstep(0.0, 0.3, opening) * surface.baseColor;
  // An ordered dither from a 4 × 4 Bayer matrix softens the rim.
  ivec2 p = ivec2(gl_FragCoord.xy);
  int mixed = p.x ^ p.y;
  float threshold = float((mixed & 1) * 8 + (p.y & 1) * 4 + (mixed & 2) + (p.y & 2) / 2) / 16.0;
  if (opening > threshold + 0.03) discard;
}
