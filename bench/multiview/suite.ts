import { addComponent, removeComponent, set } from 'bitecs'
import { componentsOf, playClip } from 'relievo'
import { loadGltf, spawnGltf } from 'relievo/gltf'
import { difference, sideBySide, type Suite } from '../harness/index.ts'
import { apartment } from '../scenes/apartment.ts'
import { diorama } from '../scenes/diorama.ts'
import { dungeon } from '../scenes/dungeon.ts'
import { knotField } from '../scenes/knot-field.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { shade } from '../scenes/shade.ts'
import { addSky } from '../scenes/sky.ts'
import { measureDisplay } from './display.ts'
import { measureGrowth } from './growth.ts'
import { measureHeadset } from './headset.ts'
import { compareLayouts } from './layouts.ts'
import { middlebury } from './middlebury.ts'

const SCENES: Record<string, () => BenchScene | Promise<BenchScene>> = {
  knots: knotField,
  dungeon,
  apartment,
  diorama,
  shade,
}

function dressed(scene: BenchScene): BenchScene {
  addSky(scene)
  addComponent(scene.world, scene.camera, componentsOf(scene.world).AmbientOcclusion)
  return scene
}

/** The scenes with no character of their own get a knight of 1.8 m, who walks on the spot a metre beside the focus. */
export async function displayScene(name: string, occlusion = true): Promise<BenchScene> {
  const scene = await SCENES[name]()
  const { world, focus } = scene
  if (name !== 'shade' && occlusion) dressed(scene)
  else if (name !== 'shade') addSky(scene)
  if (name === 'diorama') return scene
  const knight = spawnGltf(world, await loadGltf('/data/gltf/game/kaykit-adventurers/Knight.glb'))
  const position = [focus[0] - 1, Math.max(focus[1] - 0.45, 0), focus[2]]
  addComponent(world, knight, set(componentsOf(world).Transform, { position, scale: 0.75 }))
  playClip(world, knight, 'Walking_A')
  return scene
}

export default {
  title: 'Multiview synthesis against drawing every view',
  needsData: true,
  async run(bench): Promise<void> {
    const list = (name: string, fallback: string): string[] => bench.option(name, fallback).split(',')
    const parts = list('parts', 'display,headset,8,48,small,growth,middlebury')
    const width = bench.option('width', 640)
    const size = [width, (width * 9) / 16] as const
    const eight = { views: 8, coneDegrees: bench.option('cone', 6), columns: 4, size }
    const many = { views: 48, coneDegrees: 35, columns: 6, size }
    const layouts = list('layouts', 'auto,center,ends,mixed,quality,three')

    for (const name of parts.includes('display') ? list('scenes', 'diorama,knots,apartment,shade') : []) {
      const scene = await displayScene(name, bench.option('occlusion', true))
      await measureDisplay(bench, name, scene, { ...many, columns: 8, size: [144, 192] })
    }
    if (parts.includes('headset')) {
      const scene = dressed(await dungeon())
      const standing = { position: [2, 1.7, 6], lookAt: [-1, 1.2, -2] } as const
      addComponent(scene.world, scene.camera, set(componentsOf(scene.world).Transform, standing))
      await measureHeadset(bench, 'dungeon', scene, bench.option('eye', 512))
    }
    for (const row of [eight, many].filter(({ views }) => parts.includes(String(views)))) {
      for (const name of list('scenes', 'knots,dungeon,apartment')) {
        await compareLayouts(bench, name, dressed(await SCENES[name]()), row, layouts)
      }
    }
    const knots = (triangles: number): BenchScene => dressed(knotField({ triangles }))
    if (parts.includes('small')) {
      await compareLayouts(bench, 'small', knots(2000), eight, ['auto'])
      const bare = knotField({ triangles: 2000 })
      removeComponent(bare.world, bare.sun, componentsOf(bare.world).Shadow)
      await compareLayouts(bench, 'small-bare', bare, eight, ['auto'])
    }
    if (parts.includes('growth')) await measureGrowth(bench, knots, eight)
    if (!parts.includes('middlebury')) return
    const table = []
    for (const name of ['cones', 'teddy'] as const) {
      const { made, right, seenShare, psnr, unwarpedPsnr } = await middlebury(name)
      await bench.picture(
        name,
        sideBySide({ photograph: right, synthesised: made, 'difference × 4': difference(made, right) }),
      )
      table.push({ pair: name, 'seen by both': seenShare, dB: psnr, 'the left photograph, dB': unwarpedPsnr })
    }
    bench.table('Middlebury: the right photograph from the left one and its disparity', table)
  },
} satisfies Suite
