import vertex from '../../shaders/illumination/debug-vertex.glsl'
import fragment from '../../shaders/illumination/debug.glsl'
import { DEPTH_TEST } from '../../src/gpu/command.ts'
import type { Resource } from '../../src/gpu/resource.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context, Run } from '../../src/runtime/system.ts'
import { TABLE_WIDTH } from './layout.ts'
import type { ProbeField } from './probe-field.ts'

/** Draws each probe as a ball into the view. */
export function createDebugView({ device, frame, perCamera }: Context, field: ProbeField): Run {
  const props = { places: null as GpuTexture | null, offset: new Float32Array(3), finest: 0, count: 0 }
  const command = device.command<typeof props>({
    vertex,
    fragment,
    fragmentChunks: [{ ...field.chunk, source: '' }],
    blocks: [frame.viewBlock],
    state: { depth: DEPTH_TEST },
    draw: { count: () => props.count },
  })
  const uploads = perCamera((): Resource & { texture?: GpuTexture; of?: Float32Array } => ({
    dispose(): void {
      this.texture?.dispose()
    },
  }))

  return ({ view, surface }) => {
    if (!field.places) return
    const { places, origin } = field.places
    const upload = uploads()
    if (upload.of !== places) {
      upload.dispose()
      upload.of = places
      const height = places.length / 4 / TABLE_WIDTH
      upload.texture = device.texture({ memory: 'radiance', format: 'rgba32f', width: TABLE_WIDTH, height })
      upload.texture.write(places)
    }
    props.places = upload.texture ?? null
    props.finest = field.spacing
    props.count = (places.length / 4) * 6
    for (let axis = 0; axis < 3; axis++) props.offset[axis] = origin[axis] - view.origin[axis]
    device.setTarget(surface.colorDepthTarget)
    command(props)
  }
}
