import { addComponent } from 'bitecs'
import { componentsOf, createRenderer } from 'relievo'
import { expect, test } from 'vitest'
import { levelsApart, stageScene } from '../../../bench/illumination/stage.ts'
import { savePicture } from '../../support/pictures.ts'

test('a furnished dungeon is within 10 levels of Cycles, and far from it without the component', async () => {
  const { world, camera, spec, aim } = await stageScene('dungeon')
  const truth = await aim(spec.views[0])
  const renderer = createRenderer({ world, canvas: document.createElement('canvas'), size: spec.size })
  await renderer.ready()
  const plain = renderer.readPixels()
  addComponent(world, camera, componentsOf(world).GlobalIllumination)
  await renderer.ready()
  const lit = renderer.readPixels()
  renderer.dispose()
  await savePicture('illumination-dungeon', lit)
  expect(levelsApart(plain, truth)).toBeGreaterThan(50)
  expect(levelsApart(lit, truth)).toBeLessThanOrEqual(10)
})
