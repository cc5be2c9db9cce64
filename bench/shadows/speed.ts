import { addComponent, removeComponent, set } from 'bitecs'
import { componentsOf, createRenderer, type ShadowFields } from 'relievo'
import { formatTiming, race, type Bench, type Contender, type Row } from '../harness/index.ts'
import { threePeer } from '../peers/three.ts'
import { knotField, type KnotField } from '../scenes/knot-field.ts'
import { SIZE, VARIANTS } from './accuracy.ts'

const MOTIONS = ['still', 'tenth', 'all'] as const
type Motion = (typeof MOTIONS)[number]

/** What a texel of the atlas takes, without the depth buffer that drawing it needs. */
const BYTES_PER_TEXEL: Record<string, number> = { packed32: 4, depth: 4, wide64: 8, exact: 8, soft: 4, 'three.js': 4 }

interface Lane {
  readonly canvas: HTMLCanvasElement
  render(frame: number, motion: Motion): void
  dispose(): void
}

/** Times whole frames of the knot field. What a shadow costs is the difference from the same engine without one. */
export async function measureSpeed(bench: Bench, variants: string[]): Promise<void> {
  const lanes: Record<string, Lane> = { 'three.js, no shadow': threeLane(null), 'three.js': threeLane({}) }
  lanes['no shadow'] = await ourLane(null)
  for (const name of variants) lanes[name] = await ourLane(VARIANTS[name])
  if (bench.option('soft', true)) lanes.soft = await ourLane({ softness: 0.03 })

  const rows = Object.keys(lanes).map((name): Row => ({ shadow: name, 'bytes per texel': BYTES_PER_TEXEL[name] ?? '' }))
  for (const [index, motion] of MOTIONS.entries()) {
    const contenders = Object.entries(lanes).map(([name, lane]): [string, Contender] => [
      name,
      { canvas: lane.canvas, render: (frame) => lane.render(100 * index + frame, motion) },
    ])
    const timings = await race(Object.fromEntries(contenders), {
      warmUp: motion === 'tenth' ? 5 : 1,
      rounds: bench.option('rounds', 9),
    })
    Object.keys(lanes).forEach((name, i) => {
      const bare = timings[name.startsWith('three.js') ? 'three.js, no shadow' : 'no shadow']
      rows[i][`${motion}: frame`] = formatTiming(timings[name])
      const added = timings[name].median - bare.median
      const theirs = timings['three.js'].median - timings['three.js, no shadow'].median
      rows[i][`${motion}: shadow`] = timings[name] === bare ? '' : added
      rows[i][`${motion}: against three.js`] = timings[name] === bare ? '' : added / theirs
    })
  }
  bench.table('Milliseconds for 200,000 triangles under one 1024² map, with none, a tenth or all of them moving', rows)
  for (const lane of Object.values(lanes)) lane.dispose()
}

function sceneWith(fields: Partial<ShadowFields> | null): KnotField {
  const scene = knotField()
  const { Shadow } = componentsOf(scene.world)
  if (fields) addComponent(scene.world, scene.sun, set(Shadow, fields))
  else removeComponent(scene.world, scene.sun, Shadow)
  return scene
}

async function ourLane(fields: Partial<ShadowFields> | null): Promise<Lane> {
  const scene = sceneWith(fields)
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world: scene.world, canvas, size: SIZE })
  await renderer.ready()
  return {
    canvas,
    render(frame, motion): void {
      if (motion !== 'still') scene.animate(frame / 60, motion)
      renderer.render(1 / 60)
    },
    dispose: () => renderer.dispose(),
  }
}

function threeLane(fields: Partial<ShadowFields> | null): Lane {
  const scene = sceneWith(fields)
  const peer = threePeer(scene, { size: SIZE })
  peer.render()
  return {
    canvas: peer.canvas,
    render(frame, motion): void {
      // A game that knows that its scene is still can tell three.js so.
      peer.renderer.shadowMap.autoUpdate = motion !== 'still'
      if (motion !== 'still') peer.sync(scene.animate(frame / 60, motion))
      peer.render()
    },
    dispose: () => peer.dispose(),
  }
}
