import { givenLevels, type DetailLevel } from '../../src/assets/detail-levels.ts'
import { createGeometry, elementCount, type Geometry } from '../../src/assets/geometry.ts'
import { messageOf } from '../../src/base/describe.ts'
import { backgroundJob } from '../../src/base/worker.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { Shape, SimplerShape } from './simplify.ts'

/** A geometry with fewer triangles is left as it is. */
const FEWEST_TRIANGLES = 200
/** One that has changed is simplified again once it has kept still for this many frames. */
const SETTLING_FRAMES = 60

const NONE: readonly DetailLevel[] = []

const simplify = backgroundJob<Shape, SimplerShape[]>({
  worker: () => import('./simplify.worker.ts?worker&inline'),
  local: async () => (await import('./simplify.ts')).simplify,
})

/** The levels of one revision of a geometry. They outlast a lost context, and serve every renderer. */
interface Simplified {
  readonly revision: number
  levels: readonly DetailLevel[]
  pending: Promise<void> | null
  failure?: unknown
}

const simplified = new WeakMap<Geometry, Simplified>()

/** A geometry's levels as they now are, finest first. */
export class Ladder {
  levels = NONE
  users = 0
  /** A sphere around the geometry: its centre, then its radius. */
  readonly sphere = new Float64Array(4)

  private revision: number
  private changedAt = -Infinity

  constructor(readonly geometry: Geometry) {
    this.revision = geometry.revision
    this.measure()
  }

  /** Returns whether the levels have changed. */
  update(context: Context): boolean {
    const { geometry, levels } = this
    if (this.revision !== geometry.revision) {
      this.revision = geometry.revision
      this.changedAt = context.frame.number
      this.measure()
    }
    this.levels = givenLevels.get(geometry) ?? (canSimplify(geometry) ? this.madeLevels(context) : NONE)
    return this.levels !== levels
  }

  private madeLevels(context: Context): readonly DetailLevel[] {
    const { geometry } = this
    let made = simplified.get(geometry)
    if (made?.revision !== geometry.revision) {
      if (!context.frame.blocking && context.frame.number < this.changedAt + SETTLING_FRAMES) return NONE
      simplified.set(geometry, (made = begin(geometry)))
    }
    if (made.pending) context.unfinished(made.pending)
    if (made.failure) context.problems.warning(`A mesh could not be simplified: ${messageOf(made.failure)}`)
    made.failure = undefined
    return made.levels
  }

  private measure(): void {
    const { min, max } = this.geometry.bounds
    for (let i = 0; i < 3; i++) this.sphere[i] = (min[i] + max[i]) / 2
    this.sphere[3] = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) / 2
  }
}

/** A pose can bend a mesh where its rest shape is straight, so no error that is measured at rest would hold. */
function canSimplify(geometry: Geometry): boolean {
  const rigid = !geometry.joints && geometry.morphTargets.length === 0
  return rigid && geometry.mode === 'triangles' && elementCount(geometry) >= 3 * FEWEST_TRIANGLES
}

function begin(geometry: Geometry): Simplified {
  const { positions, normals, tangents, uvs, uvs1, colors, indices, bounds, revision } = geometry
  const made: Simplified = { revision, levels: NONE, pending: null }
  made.pending = simplify({ positions, normals, tangents, uvs, uvs1, colors, indices, bounds })
    .then((levels) => {
      made.levels = levels.map(({ shape, error }) => ({ geometry: createGeometry(shape), error }))
    })
    .catch((error: unknown) => void (made.failure = error))
    .finally(() => (made.pending = null))
  return made
}
