import { mat4, quat, vec3 } from 'gl-matrix'
import { box } from 'relievo'
import { BINS } from '../../../systems/illumination/directions.ts'
import { LATTICE_SHIFT, SIDE, TILE, TILES_PER_ROW } from '../../../systems/illumination/layout.ts'
import { depthInside } from '../../../systems/illumination/solver/planes.ts'
import { Session } from '../../../systems/illumination/solver/session.ts'

const cube = box()
const inward = cube.indices.map((_, i) => cube.indices[i - (i % 3) + 2 - (i % 3)])

export const lights = (sky = 0, emitters = []) => ({
  sky: new Float32Array(BINS * 3).fill(sky),
  emitters,
  disc: null,
  bounce: 1,
})
export const sun = (lux) => ({
  position: null,
  direction: vec3.normalize([], [-0.4, -1, -0.3]),
  color: [lux, lux, lux],
  range: Infinity,
  cone: [0, 1],
  shadowed: true,
})

/** A solver with boxes in it. The whole scene is scaled, turned and moved by `worldFromScene`. */
export function solverStage({ origin = [0, 0, 0], scale = 1, turn = [0, 0, 0] } = {}) {
  const rotation = quat.fromEuler([], turn[0], turn[1], turn[2])
  const worldFromScene = mat4.fromRotationTranslationScale([], rotation, origin, [scale, scale, scale])
  const toWorld = (point) => vec3.transformMat4([], point, worldFromScene)
  const session = new Session()
  const shapes = new Map([cube.indices, inward].map((indices, i) => [i, { ...cube, indices }]))
  const pending = { shapes, swatches: new Map(), paints: new Map(), bodies: new Map() }
  let ids = 0
  let shown

  return {
    pending,
    /** With `hollow`, it is a room of single sheets that face inwards. */
    add(position, size, { hollow = false, ...paint } = {} as Record<string, unknown>) {
      const m = mat4.scale([], mat4.translate([], worldFromScene, position), size)
      const worldFromShape = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14].map((i) => m[i])
      const plain = { color: [0.5, 0.5, 0.5], emissive: [0, 0, 0], colorMap: null, emissiveMap: null, cutoff: 0 }
      pending.paints.set(++ids, { ...plain, ...paint })
      pending.bodies.set(ids, {
        shape: +hollow,
        paint: ids,
        worldFromShape,
        castsShadow: true,
        tint: [1, 1, 1, 0, 0, 0],
      })
      return ids
    },
    solve(newLights, eye = [0, 0, 0], progressive = false) {
      const viewpoint = { position: toWorld(eye), forward: [0, 0, -1], halfHeight: 0 } as never
      const solution = session.answerNow({ ...pending, quality: 'low', lights: newLights, viewpoint, progressive })
      for (const map of Object.values(pending)) map.clear()
      if (solution && 'tiles' in solution) shown = { ...solution, table: solution.table ?? shown.table }
      return solution
    },
    /** The red of each probe of a level that would light a point, in the texel nearest to a normal. */
    readings(point, sceneNormal, level = 0) {
      const normal = vec3.transformQuat([], sceneNormal, rotation)
      const { spacing, centre } = shown.levels[level]
      const { cells, corners } = shown.table
      const at = toWorld(point).map((x, k) => x / spacing - LATTICE_SHIFT - centre[k] + SIDE / 2 + 0.12 * normal[k])
      const [x, y, z] = at.map(Math.floor)
      const cell = cells[((level * SIDE + z) * SIDE + y) * SIDE + x]
      const up = normal[1]
      let [u, , v] = normal.map((part) => part / normal.reduce((sum, n) => sum + Math.abs(n), 0))
      if (up < 0) [u, v] = [(1 - Math.abs(v)) * (u < 0 ? -1 : 1), (1 - Math.abs(u)) * (v < 0 ? -1 : 1)]
      return [...corners.subarray(cell * 8, cell * 8 + 8)].flatMap((probe, k) => {
        const from = [at[0] - x - (k & 1), at[1] - y - ((k >> 1) & 1), at[2] - z - (k >> 2)] as const
        if (depthInside(shown.planes, probe, ...from) <= 0) return []
        const column = (probe % TILES_PER_ROW) * TILE + Math.round(((u + 1) * (TILE - 1)) / 2)
        const row = Math.floor(probe / TILES_PER_ROW) * TILE + Math.round(((v + 1) * (TILE - 1)) / 2)
        const half = shown.tiles[(row * TILES_PER_ROW * TILE + column) * 4]
        const red = half < 1024 ? half * 2 ** -24 : 2 ** ((half >> 10) - 15) * (1 + (half & 1023) / 1024)
        return { red, weight: from.reduce((product, part) => product * (1 - Math.abs(part)), 1) }
      })
    },
  }
}

export const mean = (readings) =>
  readings.reduce((sum, { red, weight }) => sum + red * weight, 0) /
  readings.reduce((sum, { weight }) => sum + weight, 0)
