import { LIMITS } from '../../src/base/limits.ts'
import type { Table } from '../../src/components/store.ts'
import { childrenOf } from '../../src/components/tables.ts'
import type { Character } from './character.ts'
import type { Stage } from './player.ts'
import { Reach } from './reach.ts'
import { restPoseOf } from './rest-pose.ts'

/** Components whose effect has no bounds that are known here. A character that carries one is always posed. */
// prettier-ignore
const UNBOUNDED = ['Camera', 'DirectionalLight', 'PointLight', 'SpotLight', 'Sprite', 'Particles', 'Text', 'Line', 'Trail', 'Decal']

const NO_VOICES: never[] = []
const reach = new Reach()

/** By root entity. */
type Characters = readonly (Character | undefined)[]

/** Finds what hangs from the characters' nodes. A mesh or a still model widens its carrier's sphere; the rest pin it. */
export function weighAttachments(stage: Stage, characters: Characters, frame: number): void {
  const { Part, Model, Mesh, Transform } = stage.tables
  for (let i = 0; i < UNBOUNDED.length; i++) {
    const table = (stage.tables as unknown as Record<string, Table<object> | undefined>)[UNBOUNDED[i]]
    for (let k = 0; table && k < table.entities.length; k++) {
      const node = carryingNode(stage, characters, table.entities[k])
      if (node > 0) (characters[Part.store.model[node]] as Character).pinnedIn = frame
    }
  }

  const t = Transform.store
  const { entities } = childrenOf(stage.world)
  for (let i = 0; i < entities.length; i++) {
    const entity = entities[i]
    const node = carryingNode(stage, characters, stage.family.parentOf(entity))
    if (node === 0) continue
    const carrier = characters[Part.store.model[node]] as Character
    const rider = characters[entity]
    if (rider) rider.pinnedIn = frame
    if (rider || Part.has(entity)) {
      carrier.pinnedIn = frame
      continue
    }
    const rig = Model.has(entity) && Model.store.entities[entity] && Model.store.asset[entity]
    if (rig) reach.measure(stage, entity, restPoseOf(rig), NO_VOICES)
    else if (Mesh.has(entity)) reach.measureMesh(stage, entity)
    else continue

    let { radius } = reach
    for (let e = entity; e !== node; e = stage.family.parentOf(e)) {
      if (!Transform.has(e)) continue
      radius *= Math.max(Math.abs(t.sx[e]), Math.abs(t.sy[e]), Math.abs(t.sz[e]))
      radius += Math.sqrt(t.x[e] ** 2 + t.y[e] ** 2 + t.z[e] ** 2)
    }
    const limits = carrier.limits(frame)
    const at = 3 * Part.store.node[node]
    carrier.carried = Math.max(carrier.carriedIn === frame ? carrier.carried : 0, limits[at] + limits[at + 1] * radius)
    carrier.carriedIn = frame
  }
}

/** The nearest node of a character at or above the entity, or 0. */
function carryingNode(stage: Stage, characters: Characters, entity: number): number {
  const { Part } = stage.tables
  for (let e = entity, depth = 0; e > 0 && depth <= LIMITS.hierarchyDepth; e = stage.family.parentOf(e), depth++) {
    if (Part.has(e) && characters[Part.store.model[e]]) return e
  }
  return 0
}
