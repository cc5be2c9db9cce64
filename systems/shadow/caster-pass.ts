import castSource from '../../shaders/shadow/cast.glsl'
import writeSource from '../../shaders/shadow/write.glsl'
import type { Draw, DrawList } from '../../src/draw/draw-list.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { Context } from '../../src/runtime/system.ts'
import { View, viewLayout, type ViewBlock } from '../../src/view/view.ts'
import { blockLayout, type UniformBlock } from '../../src/gpu/block.ts'
import type { ShaderChunk } from '../../src/gpu/command.ts'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { Atlas } from './atlas.ts'
import type { ExactEdges } from './exact-edges.ts'
import { CODEC_DEFINES, FORMAT_CODES, NEED } from './formats.ts'
import type { LightShadow } from './light-shadow.ts'
import type { ShadowMap } from './shadow-map.ts'
import { isSolid } from './shape-traits.ts'

const mapLayout = blockLayout('map', {
  /** The depth at the near plane, and from there to the far one. */
  clip: 'vec2',
  /** The same for the range that is stored. */
  stored: 'vec2',
  texelsPerUnit: 'vec2',
})

const EMPTY = [0, 0, 0, 0]
const EVERY_LAYER = -1
/** A caster that has not changed for this many frames is at rest. Fewer would catch a slow physics step between beats. */
const RESTING_FRAMES = 8
/** Casters at rest join the still ones this often, however few they are. */
const SETTLING_FRAMES = 180
/** So few still triangles, a floor's, are quicker to draw than to copy. */
const FEW_TRIANGLES = 12

/** Brings maps up to date, and draws as little as it can. */
export class CasterPass {
  exact: ExactEdges | null = null

  private readonly view = new View()
  private readonly viewBlock: ViewBlock
  private readonly block: UniformBlock<typeof mapLayout.members>
  private readonly pass: MeshPass
  /** For each format code: a sun's, then a local light's. */
  private readonly writers: ShaderChunk[]
  private map!: ShadowMap

  constructor(
    private readonly context: Context,
    private readonly atlas: Atlas,
  ) {
    this.viewBlock = context.device.block(viewLayout)
    this.block = context.device.block(mapLayout)
    this.writers = Object.values(FORMAT_CODES).flatMap((FORMAT) =>
      [0, 1].map((PERSPECTIVE) => ({
        source: writeSource,
        defines: { ...CODEC_DEFINES, FORMAT, PERSPECTIVE },
        blocks: [this.block],
      })),
    )
    // A local light may be inside a solid, but the sun is not.
    const culls = (_: unknown, { batch }: Draw): boolean => !this.map.projection.perspective && isSolid(batch)
    this.pass = new MeshPass(context, {
      shaded: false,
      fragment: castSource,
      state: { depth: { enable: true, func: 'lequal' }, cull: { enable: culls as () => boolean } },
    })
  }

  /** Begins to link the programs for every caster, in each format and for each kind of light among `needs`. */
  prepare(needs: number): void {
    for (let i = 0; i < this.writers.length; i++) {
      if (needs & (1 << (i >> 1)) && needs & (i & 1 ? NEED.LOCAL : NEED.SUN))
        this.pass.prepare(INSTANCE.CASTS, this.writers[i])
    }
  }

  /** Returns whether it had to draw. */
  update(map: ShadowMap, shadow: LightShadow): boolean {
    const { number } = this.context.frame
    const { still, moving, currentAt } = map
    if (currentAt >= 0 && !map.touched) return false
    map.touched = false
    this.map = map
    map.currentAt = number
    map.projection.writeTo(this.view)
    map.frustum.setFromMatrix(this.view.clipFromWorld, this.view.origin)

    const stillRevision = still.revision
    const movingRevision = moving.revision
    const heldStillAlone = moving.count === 0
    this.collect()
    let stillChanged = currentAt < 0 || still.revision !== stillRevision || still.changedAt > currentAt
    if (!stillChanged && moving.revision === movingRevision && moving.changedAt <= currentAt) return false
    // Casters settle only while the map is being drawn anyway, so that a scene at rest draws nothing.
    if (number - map.settledAt > SETTLING_FRAMES || this.restingTriangles() > still.triangles / 4) {
      map.settledAt = number - RESTING_FRAMES
      this.collect()
      stillChanged ||= still.revision !== stillRevision
    }

    this.aim()
    const { atlas } = this
    if (stillChanged) map.stillIsKept = false
    // A map that has just moved may well move again, and a copy would be wasted.
    if (map.stillIsKept) this.copy(atlas.spare, atlas.target)
    else {
      if (stillChanged || !heldStillAlone) this.drawAfresh(shadow)
      map.stillIsKept = currentAt >= 0 && moving.count > 0 && still.triangles > FEW_TRIANGLES
      if (map.stillIsKept) this.copy(atlas.target, atlas.spare)
    }
    this.context.device.setTarget(atlas.target, map.tile)
    this.draw(moving, shadow)
    return true
  }

  private readonly isStill = (slot: number): boolean =>
    this.context.frame.instances.changedAt[slot] <= this.map.settledAt && slot !== this.map.leftOut
  private readonly isMoving = (slot: number): boolean =>
    this.context.frame.instances.changedAt[slot] > this.map.settledAt && slot !== this.map.leftOut

  private restingTriangles(): number {
    const { instances, number } = this.context.frame
    const { slots, count } = this.map.moving
    let triangles = 0
    for (let i = 0; i < count; i++) {
      if (instances.changedAt[slots[i]] > number - RESTING_FRAMES) continue
      triangles += instances.batches[slots[i]]?.geometry.triangles ?? 0
    }
    return triangles
  }

  private collect(): void {
    this.map.still.collectShapes(this.map.frustum, INSTANCE.CASTS, EVERY_LAYER, this.isStill)
    this.map.moving.collectShapes(this.map.frustum, INSTANCE.CASTS, EVERY_LAYER, this.isMoving)
  }

  private aim(): void {
    const { projection, tile } = this.map
    const { clip, stored, texelsPerUnit } = this.block.values
    this.view.width = this.view.height = tile.width
    this.view.writeTo(this.viewBlock)
    clip[0] = projection.near
    clip[1] = projection.far - projection.near
    stored[0] = projection.depthStart
    stored[1] = projection.depthSpan
    texelsPerUnit[0] = tile.width / (2 * projection.halfWidth)
    texelsPerUnit[1] = tile.width / (2 * projection.halfHeight)
    this.block.commit()
  }

  private drawAfresh(shadow: LightShadow): void {
    this.context.device.setTarget(this.atlas.target, this.map.tile)
    this.context.device.clear(EMPTY, 1)
    this.draw(this.map.still, shadow)
  }

  private draw(list: DrawList, shadow: LightShadow): void {
    const writer = this.writers[2 * FORMAT_CODES[shadow.format] + (shadow.fit ? 0 : 1)]
    const named = !shadow.exact || this.exact?.drawRigid(list, this.viewBlock, writer) !== false
    // A caster whose program is still being linked is missing or has filtered edges, so the map must be drawn again.
    if (!this.pass.draw(list, this.viewBlock, writer) || !named) this.map.currentAt = -1
  }

  private copy(from: RenderTarget, to: RenderTarget): void {
    const { device } = this.context
    device.setTarget(to, this.map.tile)
    device.copy(from, 0, this.map.tile)
    device.copy(from, 'depth', this.map.tile)
  }
}
