import { mat4 } from 'gl-matrix'
import { createRenderer, worldMatrix } from 'relievo'
import { hostOf } from '../../src/runtime/host.ts'
import { preloadPass } from '../../src/runtime/on-demand.ts'
import { View } from '../../src/view/view.ts'
import type { EyeRequest } from '../../src/view/eye-request.ts'
import { difference, psnr, race, sideBySide, type Bench, type Contender } from '../harness/index.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { splitQuilt } from './quilts.ts'

const EYE_DISTANCE = 0.063

/** Draws a headset's eyes of 90° as a session does, but with no session, whose frames a race could not pace. */
export async function measureHeadset(
  bench: Bench,
  name: string,
  { world, camera }: BenchScene,
  side: number,
): Promise<void> {
  await preloadPass('multiview')
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size: [side / 4, side / 4] })
  await renderer.ready()
  renderer.setSize([2 * side, side])
  const host = hostOf('measureHeadset', canvas)

  function lane(eyes: number, synthesises: boolean): Contender {
    const views = Array.from({ length: eyes }, () => new View())
    const request: EyeRequest = { camera, views, synthesises }
    const place = (view: View, eye: number): void => {
      const worldFromEye = worldMatrix(world, camera)
      mat4.invert(view.viewFromWorld, mat4.translate(worldFromEye, worldFromEye, [(eye - 0.5) * EYE_DISTANCE, 0, 0]))
      mat4.perspective(view.clipFromView, Math.PI / 2, 1, 0.1, 100)
      view.origin.fill(0)
      view.width = view.height = view.rect.width = view.rect.height = side
      view.rect.x = eye * side
    }
    return { canvas, render: () => (views.forEach(place), host.render(0, false, request)) }
  }
  const lanes = { one: lane(1, false), drawn: lane(2, false), synthesised: lane(2, true) }
  const table: { eyes: string; ms: number }[] = []
  const rightEyes = []
  // One after the other: they differ in their targets, which a change of lane would allocate anew.
  for (const [eyes, contender] of Object.entries(lanes)) {
    const { median } = (await race({ contender }, { warmUp: 2, rounds: bench.option('rounds', 5) })).contender
    rightEyes.push(splitQuilt(renderer.readPixels(), { views: 2, columns: 2, size: [side, side] })[1])
    table.push({ eyes, ms: median })
  }
  const [, drawn, made] = rightEyes
  await bench.picture(
    `${name}-right-eye`,
    sideBySide({ drawn, synthesised: made, 'difference × 4': difference(made, drawn) }),
  )
  bench.table(
    `${name}: eyes of ${side} × ${side}`,
    table.map((row, i) => ({
      ...row,
      'against one': row.ms / table[0].ms,
      'right eye, dB': i === 2 ? psnr(made, drawn) : '',
    })),
  )
  renderer.dispose()
}
