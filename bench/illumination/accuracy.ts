import { addComponent, removeComponent } from 'bitecs'
import { componentsOf, createRenderer, type Pixels } from 'relievo'
import { sideBySide, type Bench, type Row } from '../harness/index.ts'
import { levelsApart, stageScene } from './stage.ts'
import { threeWithGrid } from './three-grid.ts'

/** Each view of a scene against its path-traced picture: without the component, with it, and with the camera's effects too. */
export async function measureAccuracy(bench: Bench, name: string): Promise<Row[]> {
  const staged = await stageScene(name)
  const { world, camera, spec } = staged
  const { GlobalIllumination, AmbientOcclusion, Reflections } = componentsOf(world)
  const renderer = createRenderer({ world, canvas: document.createElement('canvas'), size: spec.size })
  const draw = async (...effects: object[]): Promise<Pixels> => {
    for (const effect of effects) addComponent(world, camera, effect)
    await renderer.ready()
    const pixels = renderer.readPixels()
    for (const effect of effects) removeComponent(world, camera, effect)
    return pixels
  }

  const plain: Pixels[] = []
  for (const view of spec.views) {
    await staged.aim(view)
    plain.push(await draw())
  }
  const [peer] = bench.option('three', true) ? threeWithGrid(staged, spec.size) : []
  addComponent(world, camera, GlobalIllumination)
  const rows: Row[] = []
  for (const [i, view] of spec.views.entries()) {
    const truth = await staged.aim(view)
    const pictures: Record<string, Pixels> = {
      without: plain[i],
      Relievo: await draw(),
      'with occlusion': await draw(AmbientOcclusion),
      'with reflections': await draw(Reflections),
    }
    if (peer) {
      peer.sync([camera])
      peer.renderer.toneMappingExposure = view.exposure
      peer.render()
      pictures['three.js'] = peer.readPixels()
    }
    const errors = Object.entries(pictures).map(([method, pixels]) => [method, levelsApart(pixels, truth)])
    rows.push({ view: `${name}, ${view.name}`, ...Object.fromEntries(errors) })
    await bench.picture(`${name}-${view.name}`, sideBySide({ ...pictures, Cycles: truth }, 3))
  }
  peer?.dispose()
  renderer.dispose()
  return rows
}
