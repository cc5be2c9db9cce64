import { addComponent, removeComponent, set } from 'bitecs'
import { quilt } from 'relievo'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { dungeonFight } from '../../../bench/scenes/dungeon-fight.ts'
import { tablesOf } from '../../../src/components/tables.ts'
import { pixelAt, savePicture, shareDiffering } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const SIZE = [480, 270]

let fight, stage, picture

const blendedDraws = () => stage.renderer.stats.passes.find(({ name }) => name === 'transparency').drawCalls

beforeAll(async () => {
  fight = await dungeonFight()
  stage = createStage({ world: fight.world, size: SIZE })
  // The first half second is played with nothing in view, which is quick.
  stage.Camera.layers[fight.camera] = 0
  await stage.draw()
  for (let i = 0; i < 15; i++) {
    fight.step(1 / 30)
    stage.renderer.render(1 / 30)
  }
  stage.Camera.layers[fight.camera] = 1
  picture = await stage.draw()
  await savePicture('dungeon-fight', picture)
})
afterAll(() => stage.renderer.dispose())

/** How many of the torches have the colour of fire just above them. */
function burning(shown) {
  return fight.flames.filter(([x, y, z]) => {
    const [column, row] = stage.renderer.worldToScreen([x, y + 0.3, z])
    const [red, green, blue] = pixelAt(shown, column, row)
    return red > 235 && green > 130 && blue < 0.75 * red
  }).length
}

test('the fight draws without a complaint, and its 160 effects take a few dozen draws', () => {
  const tables = tablesOf(fight.world)
  expect(['Sprite', 'Text', 'Particles', 'Trail'].flatMap((name) => tables[name].entities).length).toBeGreaterThan(160)
  expect(stage.problems).toEqual([])
  expect(blendedDraws()).toBeLessThanOrEqual(40)
})

test('thirty tints cost no draw', async () => {
  const { stats } = stage.renderer
  stage.renderer.render(0)
  const tinted = stats.drawCalls
  const tints = fight.knights.map((e) => ({ color: stage.Tint.color[e], emissive: stage.Tint.emissive[e] }))
  for (const e of fight.knights) removeComponent(fight.world, e, stage.Tint)
  expect(shareDiffering(await stage.draw(), picture, 12)).toBeGreaterThan(0.01)
  stage.renderer.render(0)
  expect(tinted).toBe(stats.drawCalls)
  fight.knights.forEach((e, i) => stage.put(e, { Tint: tints[i] }))
})

test('the torches burn, and every kind of effect shows', async () => {
  expect(burning(picture)).toBeGreaterThanOrEqual(4)
  for (const name of ['Particles', 'Trail', 'Sprite', 'Text']) {
    const shown = tablesOf(fight.world)[name].entities.filter((e) => stage[name].visible[e])
    for (const e of shown) stage[name].visible[e] = false
    const without = await stage.draw()
    expect([name, shareDiffering(without, picture, 24) > 0.001]).toEqual([name, true])
    if (name === 'Particles') expect(burning(without)).toBeLessThanOrEqual(1)
    for (const e of shown) stage[name].visible[e] = true
  }
})

test('a view of a 3D display takes at most half as many draws again as a flat picture', async () => {
  const flat = (await stage.draw(), blendedDraws())
  const display = quilt({ columns: 2, rows: 2 })
  addComponent(
    fight.world,
    fight.camera,
    set(stage.Multiview, { views: 4, references: 'ends', viewCone: 0.6, focusDistance: 20, display }),
  )
  await savePicture('dungeon-fight-quilt', await stage.draw())
  stage.renderer.render(1 / 60)
  expect(blendedDraws() / 4).toBeGreaterThan(1)
  expect(blendedDraws() / 4).toBeLessThanOrEqual(1.5 * flat)
  removeComponent(fight.world, fight.camera, stage.Multiview)
})
