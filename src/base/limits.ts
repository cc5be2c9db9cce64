/** The most that the renderer and its loaders accept. Beyond these the refusal comes before any allocation. */
export const LIMITS = {
  /** Pixels along one side of an image. */
  imageSide: 16_384,
  /** Pixels in one image. */
  imagePixels: 16_384 * 8_192,
  /** Bytes in one file, or in one buffer that a file declares. */
  bufferBytes: 2 ** 30,
  /** Generations from a root to its deepest descendant. */
  hierarchyDepth: 1_024,
  /** Point and spot lights that reach one camera's view. */
  localLights: 256,
  directionalLights: 8,
  views: 100,
} as const
