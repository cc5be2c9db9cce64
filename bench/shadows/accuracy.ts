import { addComponent, getRelationTargets, hasComponent, query, removeComponent, removeEntity, set } from 'bitecs'
import { componentsOf, createRenderer, type Pixels, type Renderer, type ShadowFields } from 'relievo'
import { RayCaster, type Hit } from '../../test/reference/ray-caster.ts'
import {
  markErrors,
  multisampledTruth,
  scoreShadows,
  shadowTruth,
  visibilityIn,
  whereReadable,
} from '../../test/reference/shadow-truth.ts'
import type { ShadowScore, ShadowTruth } from '../../test/reference/shadow-truth.ts'
import { sideBySide, type Bench } from '../harness/index.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { addLight, prepare, scaleWorld, SCENES } from './cases.ts'
import { threeShadows, TUNINGS, type Tuning } from './three-shadows.ts'

export const SIZE: [number, number] = [640, 360]

export const VARIANTS: Record<string, Partial<ShadowFields>> = {
  packed32: {},
  depth: { format: 'depth' },
  wide64: { format: 'wide64' },
  exact: { edges: 'exact' },
}

export const SCALES = [0.01, 100]

export interface Outcome {
  name: string
  texels: number
  three: ShadowScore & Tuning
  /** By variant, and by scale. */
  ours: Record<string, ShadowScore>
}

/** Scores both engines on one scene, under each of the lights. */
export async function measureScene(
  bench: Bench,
  sceneName: string,
  lights: string[],
  variants: string[],
): Promise<Outcome[]> {
  const scene = await SCENES[sceneName]()
  const { world, camera } = scene
  const antialias = bench.option('antialias', true)
  const sampling = antialias ? 'multisampled' : 'centred'
  prepare(scene, antialias)
  const renderer = createRenderer({ world, canvas: document.createElement('canvas'), size: SIZE })
  let caster: RayCaster | undefined
  let hits: (Hit | null)[] | undefined
  const outcomes: Outcome[] = []

  for (const lightName of lights) {
    const name = `${sceneName}-${lightName}`
    const light = addLight(scene, lightName)
    const traced = await bench.cached(`shadows-truth-${name}-${sampling}`, () => {
      caster ??= new RayCaster(world)
      hits ??= caster.view(camera, ...SIZE)
      return antialias
        ? multisampledTruth(world, light, caster, camera, hits, SIZE[0])
        : shadowTruth(world, light, caster, hits, SIZE[0])
    })
    const unshadowed = await drawOurs(renderer, scene, light, null)
    const truth = whereReadable(traced, unshadowed)
    const visibility = async (fields: Partial<ShadowFields>): Promise<Pixels> =>
      visibilityIn(await drawOurs(renderer, scene, light, fields), unshadowed)
    await visibility({})
    const maps = lightName === 'point' ? 6 / 4 : renderer.stats.shadowMapsDrawn + renderer.stats.shadowMapsReused
    const texels = maps * componentsOf(world).Shadow.resolution[light] ** 2
    const three = await bench.cached(
      `shadows-three-${name}-${texels}-${sampling}-${bench.device.replace(/\W/g, '').slice(0, 40)}`,
      () => tuneThree(scene, light, texels, truth),
    )

    const outcome: Outcome = { name, texels, three: three.best, ours: {} }
    const pictures: Record<string, Pixels> = { 'three.js, tuned': markErrors(truth, three.picture) }
    for (const variant of variants) {
      const picture = await visibility(VARIANTS[variant])
      outcome.ours[variant] = scoreShadows(truth, picture)
      if (variant !== 'wide64') pictures[variant] = markErrors(truth, picture)
    }
    for (const scale of bench.option('scales', true) ? SCALES : []) {
      scaleWorld(scene, rootsOf(scene), scale)
      outcome.ours[scale] = scoreShadows(truth, await visibility({}))
      scaleWorld(scene, rootsOf(scene), 1 / scale)
    }
    await bench.picture(name, sideBySide(pictures, 2))
    outcomes.push(outcome)
    removeEntity(world, light)
  }
  renderer.dispose()
  return outcomes
}

async function drawOurs(
  renderer: Renderer,
  { world }: BenchScene,
  light: number,
  fields: Partial<ShadowFields> | null,
): Promise<Pixels> {
  const { Shadow } = componentsOf(world)
  removeComponent(world, light, Shadow)
  if (fields) addComponent(world, light, set(Shadow, fields))
  await renderer.ready()
  return renderer.readPixels()
}

function tuneThree(
  scene: BenchScene,
  light: number,
  texels: number,
  truth: ShadowTruth,
): { best: ShadowScore & Tuning; picture: Pixels } {
  const three = threeShadows(scene, light, SIZE, texels)
  const unshadowed = three.draw(null)
  const visibility = (tuning: Tuning): Pixels => visibilityIn(three.draw(tuning), unshadowed)
  // A pixel that three.js leaves too dim to read is not held against it.
  const readable = whereReadable(truth, unshadowed)
  const scores = TUNINGS.map((tuning) => ({ ...tuning, ...scoreShadows(readable, visibility(tuning)) }))
  const best = scores.reduce((a, b) => (b.wrong < a.wrong ? b : a))
  const picture = visibility(best)
  three.peer.dispose()
  return { best, picture }
}

function rootsOf({ world }: BenchScene): number[] {
  const { Transform, ChildOf, Part } = componentsOf(world)
  return [...query(world, [Transform])].filter(
    (entity) => !hasComponent(world, entity, Part) && getRelationTargets(world, entity, ChildOf).length === 0,
  )
}
