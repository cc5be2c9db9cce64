import { mat3, vec3 } from 'gl-matrix'
import { towardsCamera, type Matcap, type PhotographedBalls } from '../../src/assets/brdf/balls.ts'
import type { Frame, MaterialChunk } from '../../src/frame/frame.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Aim } from './aim.ts'
import { BlendedMap } from './blended-map.ts'
import { PHOTOGRAPH_MAP_SIZE, PICTURE_REACH } from './limits.ts'
import { Blend, SourceSet } from './source-set.ts'
import type { RadianceProgramCache } from './program-cache.ts'

const toEye = vec3.create()

/** The light of a material that is given as pictures: a matcap, or photographs that are warped and blended as bakes are. */
export class PicturedLight {
  readonly chunk: MaterialChunk
  readonly blended: BlendedMap | null = null
  readonly bytes: number = 0
  /** What shading reads. */
  picture!: GpuTexture

  private readonly set?: SourceSet
  private readonly blend = new Blend()
  private readonly pictures: GpuTexture[] = []
  private revision = 0

  constructor(
    private readonly programs: RadianceProgramCache,
    readonly balls: PhotographedBalls | Matcap,
  ) {
    this.chunk = balls.kind === 'matcap' ? programs.matcapChunk : programs.photographChunk
    if (balls.kind === 'matcap') return
    const rotations = balls.photographs.map(({ rotation }) => rotation)
    const frames = rotations.map((rotation) => mat3.fromQuat(new Float32Array(9), rotation) as Float32Array)
    this.set = new SourceSet(rotations.map(towardsCamera), frames)
    const mirrors = balls.warp === 'mirror'
    this.blended = new BlendedMap(programs.device, PHOTOGRAPH_MAP_SIZE, mirrors, !mirrors, PICTURE_REACH)
    this.bytes = 8 * PHOTOGRAPH_MAP_SIZE ** 2
  }

  /** Only the three photographs in use are asked for, so only they stay on the GPU. Returns how many maps it drew. */
  update(frame: Frame, aim: Aim): number {
    const { balls, blend, pictures } = this
    if (balls.kind === 'matcap') {
      this.picture = frame.textures.get(balls.image, true)
      return 0
    }
    const set = this.set as SourceSet
    const blended = this.blended as BlendedMap
    aim.toEye(frame.camera, 0, toEye)
    set.locate(toEye, blend)
    let revision = 0
    for (let i = 0; i < 3; i++) {
      const { image } = balls.photographs[blend.sources[i]]
      pictures[i] = frame.textures.get(image, true)
      revision += image.revision
    }
    if (revision !== this.revision) blended.invalidate()
    this.revision = revision
    this.picture = blended.texture
    return blended.update(this.programs.update, set, blend, pictures, frame.camera.id, true) ? 1 : 0
  }

  dispose(): void {
    this.blended?.target.dispose()
  }
}
