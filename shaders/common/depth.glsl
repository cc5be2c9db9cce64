// Reading a view's depth buffer. It is reversed, with 1 at the near plane and 0 where nothing is drawn, so that a
// float's fine steps near 0 make up for the perspective's coarse ones far away.

// The depth as OpenGL has it by convention: 0 at the near plane, and 1 at the far one or where nothing is drawn.
float windowDepthAt(sampler2D depthMap, ivec2 pixel) {
  return 1.0 - texelFetch(depthMap, pixel, 0).r;
}
