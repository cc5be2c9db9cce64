import fragment from '../../shaders/shadow/cast-partial.glsl'
import source from '../../shaders/shadow/partial.glsl'
import type { Draw } from '../../src/draw/draw-list.ts'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { ShaderChunk } from '../../src/gpu/command.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { lightPassed } from '../../src/material/layers/transmission.ts'
import { MATERIAL } from '../../src/material/material-features.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { View, viewLayout, type ViewBlock } from '../../src/view/view.ts'
import type { ShadowMap } from './shadow-map.ts'

const CLEAR = [1, 1, 1, 1]
const EVERY_LAYER = -1
/** An atlas of more texels than this gets a partial one of half its side. */
const MOST_TEXELS = 2048 * 1024
/** Fades come and go, so the atlas outlasts the last partial caster by this many frames. */
const IDLE_FRAMES = 300

/**
 * The lighter shadows of blended, transmissive and fading meshes. A second atlas, with the same tiles, holds the least
 * light that any of them passes, and the nearest one's depth. The least, and not the product, so that a fading model of
 * many layers casts an even shadow.
 */
export class PartialShadows {
  readonly chunk: ShaderChunk = {
    source,
    samplers: { partialAtlas: () => this.target?.colors[0] },
    uniforms: { partialScale: () => this.scale },
  }

  private target: TextureTarget | null = null
  private scale = 1
  /** The shadow atlas that the target goes with. */
  private atlas: GpuTexture | null = null
  private usedAt = 0
  /** By map, the sum of the materials' revisions that its tile was drawn at, or −1 if it must be drawn again. */
  private drawn = new WeakMap<ShadowMap, number>()
  private readonly pass: MeshPass
  private readonly view = new View()
  private readonly viewBlock: ViewBlock
  private readonly rect = { x: 0, y: 0, width: 0, height: 0 }
  private readonly depthRanges = new Float32Array(4)
  private perspective = false

  constructor(private readonly context: Context) {
    const clearPart = new Float32Array(3)
    this.viewBlock = context.device.block(viewLayout)
    this.pass = new MeshPass(context, {
      shaded: true,
      features: Object.values(MATERIAL).reduce((all, bit) => all | bit, 0),
      fragment,
      uniforms: {
        clearPart: ({ batch }: Draw) => (lightPassed(batch.material.material, clearPart), clearPart),
        depthRanges: () => this.depthRanges,
        perspective: () => this.perspective,
      },
      state: {
        depth: { enable: false },
        cull: { enable: false },
        blend: { enable: true, equation: 'min', func: { src: 'one', dst: 'one' } },
      },
    })
  }

  /** Call it before `update`. Returns false, and frees its atlas, once there has long been no partial caster. */
  begin(atlas: GpuTexture): boolean {
    const { device, frame } = this.context
    if (frame.instances.kinds & INSTANCE.DIMS) this.usedAt = frame.number
    else if (!this.target || frame.number > this.usedAt + IDLE_FRAMES) {
      this.dispose()
      return false
    }
    this.pass.prepare(INSTANCE.DIMS)
    if (atlas === this.atlas && this.target?.colors[0].disposed === false) return true
    this.dispose()
    this.atlas = atlas
    this.scale = atlas.width * atlas.height > MOST_TEXELS ? 0.5 : 1
    const spec = { memory: 'shadows', colors: ['rgba16f'] } as const
    this.target = device.textureTarget(spec, this.scale * atlas.width, this.scale * atlas.height)
    return true
  }

  /**
   * Brings a map's tile up to date, once its frustum is. `moved` if the map has another projection or tile than it had,
   * and `touched` if a caster in it has changed. Returns whether it had to draw.
   */
  update(map: ShadowMap, moved: boolean, touched: boolean): boolean {
    const list = (map.partial ??= this.context.frame.createDrawList())
    const before = this.drawn.get(map)
    const { revision: listed, changedAt } = list
    if (moved || touched || before === undefined) list.collect(map.frustum, INSTANCE.DIMS, EVERY_LAYER)
    let revision = 0
    for (let i = 0; i < list.drawCount; i++) revision += list.draws[i].batch.material.revision
    if (!moved && revision === before && list.revision === listed && list.changedAt === changedAt) return false

    const { device } = this.context
    const { rect, scale, view, depthRanges } = this
    const { tile, projection } = map
    rect.x = scale * tile.x
    rect.y = scale * tile.y
    view.width = view.height = rect.width = rect.height = Math.ceil(scale * tile.width)
    projection.writeTo(view)
    view.writeTo(this.viewBlock)
    this.perspective = projection.perspective
    depthRanges[0] = projection.near
    depthRanges[1] = projection.far - projection.near
    depthRanges[2] = projection.depthStart
    depthRanges[3] = projection.depthSpan
    device.setTarget(this.target, rect)
    device.clear(CLEAR)
    // A caster whose program is still being linked is missing, so the tile must be drawn again.
    this.drawn.set(map, this.pass.draw(list, this.viewBlock) ? revision : -1)
    return true
  }

  dispose(): void {
    if (!this.target) return
    this.target.dispose()
    this.target = this.atlas = null
    this.drawn = new WeakMap()
  }
}
