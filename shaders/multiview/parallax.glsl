// Between a depth buffer's values and parallax. Under either projection, one is linear in the other.

// At the near plane, at the far plane, and where nothing is drawn.
uniform vec3 parallaxes;

vec4 parallaxFromDepth(vec4 depth) {
  return mix(mix(parallaxes.yyyy, parallaxes.xxxx, 1.0 - depth), parallaxes.zzzz, equal(depth, vec4(1.0)));
}

float depthFromParallax(float parallax) {
  // An orthographic camera's background is nearer than its far plane.
  bool background = parallaxes.z > parallaxes.y && parallax <= parallaxes.z + 1e-3 * abs(parallaxes.z);
  return background ? 1.0 : clamp(1.0 - (parallax - parallaxes.y) / (parallaxes.x - parallaxes.y), 0.0, 1.0);
}
