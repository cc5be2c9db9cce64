// From a view's depth buffer back to space. It needs the block `view`.

// What is seen at a pixel, in view space: −z is its distance ahead. Where nothing is drawn, that is the far plane's.
vec3 viewPositionAt(sampler2D depthMap, ivec2 pixel) {
  float z = mix(view.farClip, 1.0, texelFetch(depthMap, pixel, 0).r);
  vec4 position = view.viewFromClip * vec4(2.0 * (vec2(pixel) + 0.5) / view.size - 1.0, z, 1.0);
  return position.xyz / position.w;
}
