// Between a reversed depth buffer's values and parallax. Under either projection, one is linear in the other.

// At the near plane, at the far plane, and where nothing is drawn.
uniform vec3 parallaxes;

vec4 parallaxFromDepth(vec4 depth) {
  return mix(parallaxes.zzzz, mix(parallaxes.yyyy, parallaxes.xxxx, depth), sign(depth));
}

float depthFromParallax(float parallax) {
  // An orthographic camera's background is nearer than its far plane.
  bool background = parallaxes.z > parallaxes.y && parallax <= parallaxes.z + 1e-3 * abs(parallaxes.z);
  return background ? 0.0 : clamp((parallax - parallaxes.y) / (parallaxes.x - parallaxes.y), 0.0, 1.0);
}
