import { componentsOf, loadEnvironment, radianceMaterial, standardMaterial } from 'relievo'
import type { Color, GgxOptions, Pixels } from 'relievo'
import * as THREE from 'three'
import { readHdr } from '../../src/assets/environment/read-hdr.ts'
import { floatsOf } from '../../src/assets/environment/rows.ts'
import { readSource } from '../../src/assets/read-source.ts'
import { ballError, ballPoints, ballView } from '../../test/reference/ball-view.ts'
import { integrator, sumOverTexels, toLevels, type Panorama } from '../../test/reference/radiance-integral.ts'
import { sideBySide, type Bench, type Row } from '../harness/index.ts'
import { threePeer, type ThreePeer } from '../peers/three.ts'
import { Stage } from './stage.ts'
import { SKIES, subjects, type Subject } from './subjects.ts'

const SIZE = [320, 180] as const
const STEP = 7

/** Eight views of one ball, half of them off the screen's centre. Then two of three balls across the whole picture. */
const VIEWS = [
  ...[
    [0, 0],
    [0.43, 0.1],
    [0, 0],
    [-0.42, -0.15],
    [0, 0],
    [0.3, -0.17],
    [0, 0],
    [-0.35, 0.16],
  ].map((place, i) => ballView(0.37 + 0.79 * i, [0.2, 0.05, 0.55, 0.3, -0.25, 0.1, 0.12, 0.9][i], SIZE, [place])),
  ...[1.1, 4].map((azimuth) =>
    ballView(azimuth, 0.25, SIZE, [
      [-0.45, 0],
      [0, 0],
      [0.45, 0],
    ]),
  ),
]
const POINTS = VIEWS.map((view, i) => ballPoints(view, i < 8 ? STEP : STEP + 2))

/** Errors by view, for each sky. */
type Errors = number[][]
const rms = (values: number[]): number => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length)
const single = (errors: Errors): number => rms(errors.flatMap((views) => views.slice(0, 8)))
const spread = (errors: Errors): number => rms(errors.flatMap((views) => views.slice(8)))

export async function measureAccuracy(bench: Bench): Promise<void> {
  const chosen = (await subjects()).filter(({ name }) => new RegExp(bench.option('only', '')).test(name))
  const skies = SKIES.filter((name) => new RegExp(bench.option('sky', '')).test(name))
  const results = chosen.map(() => ({ ours: [] as Errors, three: [] as Errors, matched: [] as Errors }))
  const stage = new Stage(SIZE, 3)
  componentsOf(stage.world).Camera.antialias[stage.camera] = false
  const run = bench.option('resume', '')
  const checks: number[] = []

  for (const name of skies) {
    const { bytes } = await readSource(`/data/env/${name}.hdr`)
    const rows = readHdr(name, bytes)
    const sky = { width: rows.width, height: rows.height, data: floatsOf(rows) }
    stage.light(await loadEnvironment(bytes))
    let peer: ThreePeer | undefined
    const gallery: Record<string, Pixels> = {}
    for (const [s, subject] of chosen.entries()) {
      const key = `materials-${name}-${subject.name}-${STEP}-${subject.samples}`
      const truth = await bench.cached(`${key}-truth`, () => {
        const integrate = integrator(sky, subject.samples)
        return POINTS.map((points) => points.map(({ normal, toEye }) => integrate(subject.reference, normal, toEye)))
      })
      if (subject.name.endsWith('0.3'))
        checks.push(await bench.cached(`${key}-check`, () => checkTruth(sky, subject, truth[0])))
      const score = async (): Promise<number[]> => {
        const material = radianceMaterial({ brdf: subject.brdf, sources: bench.option('sources', 162) as 162 })
        const errors: number[] = []
        for (const [v, view] of VIEWS.entries()) {
          stage.arrange(view, material)
          const picture = await stage.shoot()
          errors.push(ballError(picture, POINTS[v], truth[v]))
          if (v === 8) gallery[subject.name] = picture
        }
        return errors
      }
      const ours = await (run ? bench.cached(`${key}-run-${run}`, score) : score())
      results[s].ours.push(ours)
      const { ggx } = subject
      if (!ggx) continue
      const { three, matched } = await bench.cached(`${key}-three-r${THREE.REVISION}`, () => {
        stage.arrange(VIEWS[8], standardMaterial())
        return scorePeer((peer ??= threePeer(stage, { size: SIZE, instancing: false })), stage, ggx, truth)
      })
      results[s].three.push(three)
      results[s].matched.push(matched)
    }
    peer?.dispose()
    if (Object.keys(gallery).length > 0) await bench.picture(name, sideBySide(gallery, 4))
  }
  stage.renderer.dispose()

  const rows = chosen.map(({ name, ggx }, s): Row => {
    const { ours, three, matched } = results[s]
    const bySky = (i: number): string =>
      single([ours[i]]).toFixed(2) + (ggx ? ` / ${single([three[i]]).toFixed(2)}` : '')
    return {
      material: name,
      Relievo: single(ours),
      'three.js': ggx ? single(three) : '',
      ratio: ggx ? single(ours) / single(three) : '',
      'ratio at best gain': ggx ? single(ours) / single(matched) : '',
      'three balls': spread(ours),
      'their ratio': ggx ? spread(ours) / spread(three) : '',
      ...Object.fromEntries(skies.map((sky, i) => [sky.split('_')[0], bySky(i)])),
    }
  })
  bench.table('RMSE in 8-bit levels against the integral', rows)
  if (checks.length > 0)
    bench.note(`The sampled truth is within ${rms(checks).toFixed(2)} levels RMS of the sum over every texel.`)
}

/**
 * three.js adds multiple scattering, which glTF's BRDF lacks. So it is also scored against the truth times whichever gain
 * suits it best in each view, which forgives any difference in overall energy.
 */
function scorePeer(
  peer: ThreePeer,
  stage: Stage,
  ggx: Required<GgxOptions>,
  truth: Color[][],
): Record<'three' | 'matched', number[]> {
  const meshes = peer.scene.children.filter((child) => child instanceof THREE.Mesh)
  const color = new THREE.Color().fromArray(ggx.baseColor)
  const material = new THREE.MeshStandardMaterial({ color, metalness: ggx.metallic, roughness: ggx.roughness })
  const scores = VIEWS.map((view, v) => {
    stage.arrange(view, standardMaterial())
    peer.sync([stage.camera, ...stage.balls])
    meshes.forEach((mesh, i) => Object.assign(mesh, { material, visible: i < view.centres.length }))
    peer.render()
    const picture = peer.readPixels()
    const at = (gain: number): number =>
      ballError(
        picture,
        POINTS[v],
        truth[v].map(([r, g, b]) => [r * gain, g * gain, b * gain]),
      )
    return [at(1), Math.min(...Array.from({ length: 41 }, (_, i) => at(0.8 + 0.02 * i)))]
  })
  return { three: scores.map(([plain]) => plain), matched: scores.map(([, best]) => best) }
}

function checkTruth(sky: Panorama, { reference }: Subject, truth: Color[]): number {
  const differences = POINTS[0].flatMap(({ normal, toEye }, i) => {
    if (i % 16 !== 8) return []
    const sampled = toLevels(truth[i])
    return toLevels(sumOverTexels(sky, reference, normal, toEye)).map((level, c) => level - sampled[c])
  })
  return rms(differences)
}
