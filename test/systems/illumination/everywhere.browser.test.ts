// One room of single sheets, merged into one mesh in millimetres and turned off the axes, under a bright sky. Its walls
// give off 0.1 and reflect half, so that everything in it, if white or a wall, shows a radiance of 0.2.
import { removeComponent } from 'bitecs'
import { box, createGeometry, createTexture, quilt, standardMaterial, uniformEnvironment } from 'relievo'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { gap, pixelAt, savePicture, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [96, 64] })
const FURNACE = srgbByte(0.2)
const worstGap = ({ data }) =>
  data.reduce((most, x, i) => (i % 4 < 3 ? Math.max(most, Math.abs(x - FURNACE)) : most), 0)
let camera

beforeAll(() => {
  const { positions, indices } = box()
  const geometry = createGeometry({ positions: positions.map((x, i) => x * [5000, 2600, 7000][i % 3]), indices })
  const grey = { baseColor: [0.5, 0.5, 0.5], emissive: [0.1, 0.1, 0.1] } as const
  const material = standardMaterial({ ...grey, roughness: 1, specular: 0, doubleSided: true })
  stage.add({
    Transform: { scale: 0.001, rotation: [0, Math.sin(0.29), 0, Math.cos(0.29)] },
    Mesh: { geometry, material },
  })
  stage.add({ Environment: { map: uniformEnvironment([5, 5, 5]) } })
  camera = stage.add({
    Transform: { position: [1.5, 0, 1], lookAt: [-4, 0, -1.6] },
    Camera: { toneMapping: 'none' },
    GlobalIllumination: { quality: 'low' },
  })
})
afterAll(() => stage.renderer.dispose())

test('no corner is brighter or darker than the rest', async () => {
  const pixels = await stage.draw()
  await savePicture('illumination-corners', pixels)
  expect(worstGap(pixels)).toBeLessThanOrEqual(3)
})

test('a lit sprite takes the light of the room, and not of the sky', async () => {
  const texture = createTexture({ width: 1, height: 1, data: Uint8Array.of(255, 0, 255, 255) })
  const sprite = stage.add({ Transform: { position: [-1.25, 0, -0.3] }, Sprite: { texture, lit: true } })
  expect(gap(pixelAt(await stage.draw(), 48, 32), [FURNACE, 0, FURNACE])).toBeLessThanOrEqual(4)
  removeComponent(stage.world, sprite, stage.Sprite)
})

test('drawn and synthesised views share it, and follow a change', async () => {
  stage.put(camera, { Multiview: { views: 4, references: 'ends', display: quilt({ columns: 2, rows: 2 }) } })
  expect(worstGap(await stage.draw())).toBeLessThanOrEqual(3)
  stage.put(camera, { GlobalIllumination: { intensity: 0 } })
  const dark = await stage.draw()
  for (const x of [24, 72]) for (const y of [16, 48]) expect(gap(pixelAt(dark, x, y), [srgbByte(0.1)])).toBeLessThan(2)
  stage.put(camera, { GlobalIllumination: { intensity: 1 } })
  removeComponent(stage.world, camera, stage.Multiview)
})

test('it comes back after a lost context, with Reflections too', async () => {
  const extension = stage.gl.getExtension('WEBGL_lose_context')
  const next = (type) =>
    new Promise((resolve) => stage.canvas.addEventListener(type, () => setTimeout(resolve), { once: true }))
  stage.put(camera, { Reflections: { quality: 'low' } })
  // The solver is at work when the context goes.
  stage.renderer.render(1)
  extension.loseContext()
  await next('webglcontextlost')
  stage.gl.getError()
  extension.restoreContext()
  await next('webglcontextrestored')
  expect(worstGap(await stage.draw())).toBeLessThanOrEqual(3)

  removeComponent(stage.world, camera, stage.GlobalIllumination)
  expect(worstGap(await stage.draw())).toBeGreaterThan(100)
})
