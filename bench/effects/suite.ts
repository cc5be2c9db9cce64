import { addEntity, getAllEntities, hasComponent, removeEntity, set } from 'bitecs'
import { componentsOf } from 'relievo'
import { canMeasureHeap, garbageOf } from '../harness/heap.ts'
import { canvasPixels, formatTiming, race, runParts, type Bench, type Suite } from '../harness/index.ts'
import { raceParticles } from './particles.ts'
import { dotTexture, emptyStage, scattered } from './stage.ts'

const PARTS = { particles: raceParticles, sprites, labels }

export default {
  title: 'Particles, sprites and text',
  needsData: false,
  run: (bench) => runParts(bench, PARTS),
} satisfies Suite

async function sprites(bench: Bench): Promise<void> {
  const stage = emptyStage([480, 270])
  const { Transform, Sprite } = componentsOf(stage.world)
  const textures = Array.from({ length: 8 }, (_, i) => dotTexture(16 + 24 * i))
  const entities = Array.from({ length: 5000 }, (_, i) => {
    const color = [(i % 3) / 2, (i % 5) / 4, (i % 7) / 6]
    const fields = { texture: textures[i % 8], size: 0.3, color, blend: i % 3 ? 'alpha' : 'add' }
    return addEntity(stage.world, set(Transform, { position: scattered(i) }), set(Sprite, fields))
  })
  await measure(bench, 'sprites', '5,000 moving sprites over 8 textures, alpha and additive', stage, (frame) => {
    for (const e of entities) Transform.z[e] += (frame + e) % 16 < 8 ? 0.01 : -0.01
  })
}

async function labels(bench: Bench): Promise<void> {
  const stage = emptyStage([480, 270])
  const { Transform, Text } = componentsOf(stage.world)
  const entities = Array.from({ length: 500 }, (_, i) =>
    addEntity(
      stage.world,
      set(Transform, { position: scattered(i) }),
      set(Text, { value: '0', size: 0.3, outline: 0.08 }),
    ),
  )
  await measure(bench, 'labels', '500 outlined labels that all change in every frame', stage, (frame) => {
    for (const e of entities) Text.value[e] = `${((frame + 1) * 7919 * e) % 10_000}`
  })
}

/** `change` is the game's part of a frame. Its garbage is not counted. */
async function measure(
  bench: Bench,
  name: string,
  title: string,
  { world, canvas, renderer }: ReturnType<typeof emptyStage>,
  change: (frame: number) => void,
): Promise<void> {
  const { Camera } = componentsOf(world)
  const draw = (): void => renderer.render(1 / 60)
  await renderer.ready()
  change(0)
  draw()
  await bench.picture(name, canvasPixels(canvas))
  const { drawCalls, uploadedBytes } = renderer.stats
  // The engine's compiler needs many frames before it stops boxing numbers. Those are drawn small.
  renderer.setSize([32, 18])
  const garbageWith = (move: typeof change, warmUp: number): number | string =>
    canMeasureHeap ? garbageOf(canvas, move, draw, warmUp) : 'not measured'
  const garbage = garbageWith(change, bench.option('steadyFrames', 1500))
  const { ours } = await race({ ours: { canvas, render: (frame) => (change(frame), draw()) } })
  for (const e of getAllEntities(world)) if (!hasComponent(world, e, Camera)) removeEntity(world, e)
  bench.table(title, [
    {
      'draws in the frame': drawCalls,
      'bytes uploaded': uploadedBytes,
      'bytes of garbage': garbage,
      'and with the camera alone': garbageWith(() => {}, 20),
      "script with the game's part, ms": formatTiming(ours.script),
    },
  ])
  renderer.dispose()
}
