import { addComponent, set } from 'bitecs'
import { box, componentsOf, createRenderer, cylinder, standardMaterial, type Components, type Renderer } from 'relievo'
import {
  canvasPixels,
  formatTiming,
  race,
  type Bench,
  type Contender,
  type Row,
  type Timing,
} from '../harness/index.ts'
import { addMesh, emptyScene } from '../scenes/scene.ts'

const MOVERS = 50
const SPACING = 4
const ROUNDS = { warmUp: 30, rounds: 41 }

interface Field extends Contender {
  readonly renderer: Renderer
  readonly components: Components
  readonly props: readonly number[]
}

/** Props on a grid under a shadowed sun. A larger field is no denser, so the camera sees as much of either. */
async function field(count: number, isStatic: boolean): Promise<Field> {
  const { world, camera } = emptyScene({ eye: [2, 5, 10], focus: [2, 0, -10], lamp: [0, 5, 0] })
  const components = componentsOf(world)
  const { Transform, Static, Camera } = components
  addComponent(world, camera, set(Camera, { far: 60 }))
  const shapes = [box(), box({ height: 3 }), cylinder({ segments: 6 })]
  const looks = [0.2, 0.5].map((green) => standardMaterial({ baseColor: [0.3, green, 0.2] }))
  const side = Math.ceil(Math.sqrt(count))
  const props = Array.from({ length: count }, (_, i) => {
    const position = [SPACING * ((i % side) - (side >> 1)), 0, SPACING * (Math.floor(i / side) - (side >> 1))] as const
    const prop = addMesh(world, { geometry: shapes[i % 3], material: looks[i % 2] }, { position })
    if (isStatic) addComponent(world, prop, Static)
    return prop
  })
  const movers = Array.from({ length: MOVERS }, (_, i) =>
    addMesh(world, { geometry: shapes[0] }, { position: [2 * (i % 10) - 9, 2, -3 * Math.floor(i / 10)] }),
  )
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size: [160, 90] })
  await renderer.ready()
  const render = (frame: number): void => {
    for (const e of movers) Transform.y[e] = 2 + Math.sin(e + frame / 10)
    Transform.z[camera] = 10 - frame / 20
    renderer.render(1 / 60)
  }
  return { canvas, render, renderer, components, props }
}

/** The least that finding changes by comparing can cost: each column of `Transform` and `Mesh` against a copy. */
function bareLoop({ canvas, components: { Transform: t, Mesh: mesh }, props }: Field): Contender & { found: number } {
  const columns = [t.x, t.y, t.z, t.qx, t.qy, t.qz, t.qw, t.sx, t.sy, t.sz]
  const flags = [mesh.visible, mesh.castShadow, mesh.receiveShadow, mesh.layers]
  const assets = [mesh.geometry, mesh.material]
  const columnCopies = columns.map((column) => column.slice())
  const flagCopies = flags.map((column) => column.slice())
  const assetCopies = assets.map((column) => column.slice())
  const [first, end] = [props[0], props[0] + props.length]
  const loop = {
    canvas,
    found: 0,
    // Three loops, so that each sees one kind of array.
    render(): void {
      let found = 0
      for (let c = 0; c < columns.length; c++) {
        const [now, was] = [columns[c], columnCopies[c]]
        for (let e = first; e < end; e++) if (now[e] !== was[e]) found++
      }
      for (let c = 0; c < flags.length; c++) {
        const [now, was] = [flags[c], flagCopies[c]]
        for (let e = first; e < end; e++) if (now[e] !== was[e]) found++
      }
      for (let c = 0; c < assets.length; c++) {
        const [now, was] = [assets[c], assetCopies[c]]
        for (let e = first; e < end; e++) if (now[e] !== was[e]) found++
      }
      loop.found += found
    },
  }
  return loop
}

export async function openWorld(bench: Bench): Promise<void> {
  const count = bench.option('props', 200_000)
  const rows: Row[] = []
  const add = (what: string, against: string, [ours, other]: Timing[]): void =>
    void rows.push({
      props: what,
      'script, ms': formatTiming(ours.script),
      against,
      'its ms': formatTiming(other.script),
      ratio: ours.script.median / other.script.median,
    })

  const still = { large: await field(count, true), small: await field(count / 10, true) }
  add(`${count}, Static`, `${count / 10}, Static`, Object.values(await race(still, ROUNDS)))
  await bench.picture('open world', canvasPixels(still.large.canvas))
  for (const { renderer } of Object.values(still)) renderer.dispose()

  const compared = await field(count, false)
  const timings = await race({ compared, loop: bareLoop(compared) }, ROUNDS)
  add(`${count}`, 'a bare loop over the same columns', Object.values(timings))
  bench.table(`${MOVERS} movers and a walking camera, under a shadowed sun`, rows)
  const passes = compared.renderer.stats.passes.filter(({ cpuMs }) => cpuMs >= 0.1)
  bench.note(`Without Static, in ms: ${passes.map(({ name, cpuMs }) => `${name} ${cpuMs.toFixed(1)}`).join(', ')}.`)
  compared.renderer.dispose()
}
