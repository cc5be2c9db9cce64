import fragment from '../../shaders/reflections/keep.glsl'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { Context } from '../../src/runtime/system.ts'

/** For `context.shared`: a function that copies the view being drawn to a target, with its distances. */
export function createKeep({ device, frame }: Context): (target: RenderTarget) => void {
  const command = device.screenCommand({
    fragment,
    blocks: [frame.viewBlock],
    fragmentChunks: [
      {
        source: '',
        samplers: {
          colorMap: () => frame.surface.color,
          depthMap: () => frame.surface.depth,
          sky: () => frame.environment?.source,
        },
      },
    ],
    uniforms: { skyScale: () => frame.environment?.scale ?? 0, skyRotation: () => frame.environment?.rotation ?? 0 },
  })
  return (target) => {
    device.setTarget(target)
    command()
  }
}
