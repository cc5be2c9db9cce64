import { LIMITS } from '../../src/base/limits.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { blockLayout, type UniformBlock } from '../../src/gpu/block.ts'
import type { ShaderChunk } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { GRID, LightGrid, MAX_WORDS } from './light-grid.ts'

const gridLayout = blockLayout('grid', {
  viewFromWorld: 'mat4',
  halfSize: 'vec2',
  perspective: 'float',
  spread: 'float',
  focus: 'float',
  nearest: 'float',
  depthRange: 'float',
  words: 'float',
})

/** Per light: position and 1 / range²; colour and shadow; the cone, as a plane that `toLight` is put into. */
const lightsLayout = blockLayout('local', { lights: ['vec4', 3 * LIMITS.localLights] })

/** Point and spot lights and their grid, on the GPU. */
export class LocalLights {
  readonly chunk: ShaderChunk

  private readonly grid = new LightGrid()
  private readonly gridBlock: UniformBlock<typeof gridLayout.members>
  private readonly lightsBlock: UniformBlock<typeof lightsLayout.members>
  private readonly texture: GpuTexture
  private readonly uploaded = new Uint32Array(this.grid.cells.length)

  constructor(device: Device) {
    this.gridBlock = device.block(gridLayout)
    this.lightsBlock = device.block(lightsLayout)
    this.texture = device.texture({
      memory: 'instances',
      format: 'r32ui',
      width: GRID.GRID_X * GRID.GRID_Y,
      height: GRID.GRID_Z * MAX_WORDS,
    })
    this.chunk = {
      source: '',
      defines: { LOCAL_LIGHTS: true, ...GRID },
      blocks: [this.gridBlock, this.lightsBlock],
      samplers: { lightGrid: () => this.texture },
    }
  }

  update({ lights, camera }: Frame): void {
    const out = this.lightsBlock.values.lights
    for (let i = lights.directionalCount, at = 0; i < lights.count; i++, at += 12) {
      const { type, position, direction, color, range, innerAngle, outerAngle, shadow } = lights.list[i]
      const sharpness = type === 'spot' ? 1 / Math.max(Math.cos(innerAngle) - Math.cos(outerAngle), 1e-4) : 0
      for (let c = 0; c < 3; c++) {
        out[at + c] = position[c] - camera.center.origin[c]
        out[at + 4 + c] = color[c]
        out[at + 8 + c] = -direction[c] * sharpness
      }
      out[at + 3] = 1 / (range * range)
      out[at + 7] = shadow
      out[at + 11] = type === 'spot' ? -Math.cos(outerAngle) * sharpness : 1
    }
    this.lightsBlock.commit()

    const { grid, uploaded, texture } = this
    const { values } = this.gridBlock
    grid.build(lights, camera)
    values.viewFromWorld.set(camera.center.viewFromWorld)
    values.halfSize[0] = camera.halfWidth * camera.margin
    values.halfSize[1] = camera.halfHeight
    values.perspective[0] = camera.orthographic ? 0 : 1
    values.spread[0] = camera.spread
    values.focus[0] = camera.focus
    values.nearest[0] = grid.nearest
    values.depthRange[0] = grid.depthRange
    values.words[0] = grid.words
    this.gridBlock.commit()

    const rows = grid.words * GRID.GRID_Z
    let changed = false
    for (let i = 0; i < rows * texture.width; i++) {
      changed ||= uploaded[i] !== grid.cells[i]
      uploaded[i] = grid.cells[i]
    }
    if (changed) texture.writeRect(uploaded, 0, 0, texture.width, rows)
  }
}
