import { LIMITS } from '../../src/base/limits.ts'
import type { DirectionalLightFields, SpotLightFields } from '../../src/components/lights.ts'
import type { Table } from '../../src/components/store.ts'
import type { Tables } from '../../src/components/tables.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { Light } from '../../src/scene/lights.ts'
import type { Problems } from '../../src/runtime/problems.ts'

/** A light without a range ends where it gives this many lux, after exposure: about one 8-bit level on white in the dark. */
const FAINTEST = 1 / 1024

/** Lists the lights that reach a camera's view. */
export class LightGatherer {
  private readonly box = new Float64Array(6)

  constructor(
    private readonly tables: Tables,
    private readonly problems: Problems,
  ) {}

  gather(frame: Frame): void {
    const { lights } = frame
    lights.count = 0
    this.add(frame, this.tables.DirectionalLight, 'directional')
    this.keepStrongest(frame, 0, LIMITS.directionalLights, 'directional lights')
    lights.directionalCount = lights.count
    this.add(frame, this.tables.SpotLight, 'spot')
    this.add(frame, this.tables.PointLight, 'point')
    this.keepStrongest(frame, lights.directionalCount, LIMITS.localLights, 'point and spot lights')
  }

  private add<F extends DirectionalLightFields>(
    { lights, transforms, frustum, camera }: Frame,
    table: Table<F>,
    type: Light['type'],
  ): void {
    const { color, intensity, range, innerAngle, outerAngle } = (table as unknown as Table<SpotLightFields>).store
    for (let i = 0; i < table.entities.length; i++) {
      const e = table.entities[i]
      // A flicker or a fade that dips below zero is simply off.
      if (intensity[e] <= 0 || !transforms.valid[e]) continue
      const fault = table.fault(e)
      if (fault) {
        this.problems.error(`${fault} The light is skipped.`)
        continue
      }
      const light = (lights.list[lights.count] ??= new Light())
      light.entity = e
      light.type = type
      light.shadow = -1
      light.range = Infinity
      light.innerAngle = type === 'spot' ? innerAngle[e] : Math.PI
      light.outerAngle = type === 'spot' ? outerAngle[e] : Math.PI
      transforms.positionOf(e, light.position)
      transforms.forwardOf(e, light.direction)
      for (let c = 0; c < 3; c++) light.color[c] = color[e][c] * intensity[e]

      if (type !== 'directional') {
        const { exposure } = camera.settings
        light.range = range[e] < Infinity ? range[e] : Math.sqrt((peakOf(light) * exposure) / FAINTEST)
        this.box.set(light.position)
        this.box.fill(light.range, 3)
        if (light.range === 0 || !frustum.touchesBox(this.box, 0)) continue
      }
      lights.count++
    }
  }

  private keepStrongest({ lights, camera }: Frame, first: number, limit: number, kind: string): void {
    if (lights.count - first <= limit) return
    this.problems.warning(
      `More than ${limit} ${kind} reach a camera's view. Those that give it the least light are left out.`,
    )
    const ranked = byStrength(lights.list.slice(first, lights.count), camera.center.origin)
    for (let i = 0; i < ranked.length; i++) lights.list[first + i] = ranked[i]
    lights.count = first + limit
  }
}

function peakOf({ color }: Light): number {
  return Math.max(color[0], color[1], color[2])
}

function byStrength(lights: Light[], eye: Float64Array): Light[] {
  const strength = (light: Light): number => {
    const { position: p, type } = light
    return (
      peakOf(light) /
      (type === 'directional' ? 1 : 1 + (p[0] - eye[0]) ** 2 + (p[1] - eye[1]) ** 2 + (p[2] - eye[2]) ** 2)
    )
  }
  return lights.sort((a, b) => strength(b) - strength(a))
}
