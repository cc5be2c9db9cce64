// How much of a pixel a cut-out covers.
//
// Near, the base colour's alpha is tested against the cutoff. Far, one texel stands for many, and a test would erase
// whatever covers less than half. So the smaller mip levels hold the share of their texels that pass (see
// alpha-filter.glsl), and that share of the samples is kept (after Wyman and McGuire, "Hashed alpha testing", 2017).

// `factor` is the alpha that the material has without its texture.
float maskCover(float alpha, float factor) {
  float cutoff = material.alphaCutoff, slope = length(vec2(dFdx(alpha), dFdy(alpha)));
  float far = 0.0, noise = 0.5;
#ifdef COVERAGE_MIPS
  vec2 size = vec2(textureSize(baseColorTexture, 0));
  vec2 at = size * transformedUv(BASE_COLOR_MAP, false), dx = dFdx(at), dy = dFdy(at);
  // The finest level that anisotropic filtering may have read.
  float longest = sqrt(max(max(dot(dx, dx), dot(dy, dy)), 1e-12));
  float level = log2(max(abs(dx.x * dy.y - dx.y * dy.x) / longest, 0.25 * longest));
  far = factor >= cutoff ? saturate(level) : 0.0;
  // Cells of about a pixel that stick to the surface, so that the grain does not swim.
  vec2 cell = floor(at / min(vec2(exp2(round(level))), size / 8.0));
  noise = mix(0.01, 0.99, fract(dot(mod(cell, 1024.0), vec2(0.7548777, 0.5698403))));
#endif
  // Between the first two levels, alpha is a mixture of the two meanings.
  float middle = mix(cutoff, 0.5 * factor, far), width = far * factor;
  // An outline stays clean. The grain is for where the holes are too small to see. An outline's ramp flattens towards
  // its ends, so its slope is judged against how far from both the alpha is.
  float steepness = slope / max(4.0 * alpha * (factor - alpha), 1e-3);
#ifdef ALPHA_TO_COVERAGE
  width = max(width, min(slope, 2.0 * min(middle, 1.0 - middle)));
  float cover = width > 1e-6 ? saturate((alpha - middle) / width + 0.5) : step(middle, alpha);
  // Alpha-to-coverage gives every layer the same samples, so without grain a tree is no denser than one of its cards.
  float grain = saturate(1.25 - 5.0 * steepness);
  cover = mix(cover, step(noise, cover), 0.9 * far * grain);
  return floor(4.0 * cover + mix(0.5, fract(8.0 * noise), far * saturate(2.0 - 4.0 * steepness))) / 4.0;
#else
  return step(middle + (noise - 0.5) * width * saturate(1.5 - 2.5 * slope), alpha);
#endif
}
