import { vec3 } from 'gl-matrix'
import { box, carPaintBrdf, createTexture, customBrdf, ggxBrdf, lambertBrdf, phongBrdf, plane } from 'relievo'
import { radianceMaterial, standardMaterial, uniformEnvironment, velvetBrdf } from 'relievo'
import { loadMeasuredBrdf } from 'relievo/measured'
import { afterAll, expect, it } from 'vitest'
import { simpleFields, tensorFile } from '../../measured/bsdf-file.ts'
import { ballPoints, ballView } from '../../reference/ball-view.ts'
import * as formulas from '../../reference/brdf-formulas.ts'
import { gap, linearOf, pixelAt, shareDiffering, srgbByte } from '../../support/pictures.ts'
import { createBallStage, errorOf, SIZE, studio, studioLight } from './ball-stage.ts'

const stage = createBallStage()
afterAll(() => stage.renderer.dispose())
const { map, integrate } = studio()
const view = ballView(0.2, 0.3, SIZE, [[0.2, -0.05]], 1.3)
const texel = (...rgb) => createTexture({ width: 1, height: 1, data: Uint8Array.of(...rgb, 255) })

const gold = { baseColor: [1, 0.77, 0.34], metallic: 1, roughness: 0.35 }
const plastic = { baseColor: [0.1, 0.2, 0.6], metallic: 0, roughness: 0.3 }
const withDefaults = (brdf, formula) => [brdf, formula(brdf.uniforms)]
const ndf = (tilt) => 0.3 * Math.cos(tilt) ** 4 + 4 * Math.exp(-((tilt / 0.2) ** 2))
const measured = {
  roughnesses: [0.4],
  reflectance(l, v, rgb) {
    const tilt = vec3.angle(vec3.add([], l, v), [0, 0, 1])
    ;[0.9, 0.6, 0.3].forEach((color, c) => (rgb[c] = (color * ndf(tilt)) / 4))
  },
}
const OWN = `// A lobe that the renderer has never seen.
vec3 glossyLobe(vec3 l, vec3 v, vec3 n) {
  return color * pow(max(dot(n, normalize(l + v)), 0.0), 60.0) * texture(ramp, vec2(0.5)).r;
}`
const own = {
  roughnesses: [0.4],
  reflectance(l, v, rgb) {
    ;[1, 2, 3].forEach((color, c) => (rgb[c] = 0.8 * color * vec3.normalize([], vec3.add([], l, v))[2] ** 60 * l[2]))
  },
}
const CASES = [
  ['metal', ggxBrdf(gold), formulas.ggx(gold)],
  ['plastic', ggxBrdf(plastic), formulas.ggx(plastic)],
  ['Phong', ...withDefaults(phongBrdf(), formulas.phong)],
  ['car paint', ...withDefaults(carPaintBrdf(), formulas.carPaint)],
  ['velvet', ...withDefaults(velvetBrdf(), formulas.velvet)],
  ['a measurement', await loadMeasuredBrdf(tensorFile(simpleFields([0.9, 0.6, 0.3], ndf))), measured],
  ["a game's GLSL", customBrdf({ glsl: OWN, uniforms: { color: [1, 2, 3], ramp: texel(204, 0, 0) } }), own],
]

/** What a BRDF reflects of a directional light. */
function lit({ reflectance }, toLight, illuminance) {
  return (normal, toEye) => {
    const x = vec3.normalize([], vec3.cross([], normal, [0.1, 1, 0.2]))
    const local = (direction) => [x, vec3.cross([], normal, x), normal].map((axis) => vec3.dot(axis, direction))
    const rgb = [0, 0, 0]
    if (vec3.dot(normal, toLight) > 0) reflectance(local(toLight), local(toEye), rgb)
    return rgb.map((value) => value * illuminance)
  }
}

it.each(CASES)(
  'shows the integral of %s, and answers a light through the same BRDF',
  async (_name, brdf, reference) => {
    const { light } = stage.show(radianceMaterial({ brdf }), view, map)
    const toLight = vec3.normalize([], [-1, 0.6, 0.8])
    const sky = (normal, toEye) => integrate(reference, normal, toEye)
    const both = (normal, toEye) => vec3.add([], sky(normal, toEye), lit(reference, toLight, 2)(normal, toEye))
    const unlit = await stage.draw()
    expect(errorOf(unlit, view, sky)).toBeLessThan(3)
    expect(errorOf(unlit, view, both)).toBeGreaterThan(6)
    stage.put(light, { DirectionalLight: { intensity: 2 }, Transform: { position: toLight, lookAt: [0, 0, 0] } })
    expect(errorOf(await stage.draw(), view, both)).toBeLessThan(3)
  },
)

it('keeps white Lambert at 1 ± 1% under a uniform sky', async () => {
  const { camera } = stage.show(radianceMaterial({ brdf: lambertBrdf() }), view, uniformEnvironment([1, 1, 1]))
  // At this exposure 1% is more than a level, and a wrong value is not hidden by clipping.
  stage.put(camera, { Camera: { toneMapping: 'none', exposure: 0.9 } })
  const { data } = await stage.draw()
  const errors = ballPoints(view, 1).map(({ pixel }) => Math.abs(linearOf(data[4 * pixel + 1]) / 0.9 - 1))
  expect(Math.max(...errors)).toBeLessThan(0.01)
})

it('keeps the energy of a sun that no half float holds', async () => {
  const fierce = studio((direction) => studioLight(direction, 2e6))
  const { camera } = stage.show(radianceMaterial({ brdf: ggxBrdf(plastic) }), view, fierce.map)
  stage.put(camera, { Camera: { exposure: 4e-4 } })
  const truth = (normal, toEye) => fierce.integrate(formulas.ggx(plastic), normal, toEye).map((value) => value * 4e-4)
  expect(errorOf(await stage.draw(), view, truth)).toBeLessThan(3)
})

it("tints a plastic's diffuse lobe with a texture, and leaves its highlight white", async () => {
  const brdf = ggxBrdf({ ...plastic, baseColor: [1, 1, 1] })
  stage.show(radianceMaterial({ brdf, baseColorTexture: texel(...plastic.baseColor.map(srgbByte)) }), view, map)
  expect(
    errorOf(await stage.draw(), view, (normal, toEye) => integrate(formulas.ggx(plastic), normal, toEye)),
  ).toBeLessThan(3)
})

it('takes a normal map, an occlusion texture and a shadow', async () => {
  const material = radianceMaterial({ brdf: lambertBrdf({ baseColor: [0.5, 0.5, 0.5] }) })
  const { ball, camera, light } = stage.show(material, view, uniformEnvironment([0.4, 0.4, 0.4]))
  stage.put(ball, { Mesh: { geometry: plane({ width: 8, depth: 8 }) }, Transform: { position: [0, 0, 0] } })
  stage.put(camera, { Camera: { toneMapping: 'none' } })
  stage.put(light, {
    DirectionalLight: { intensity: Math.PI },
    Shadow: {},
    Transform: { position: [0, 1, 0.001], lookAt: [0, 0, 0] },
  })
  const expectCentre = async (linear) =>
    expect(gap(pixelAt(await stage.draw(), 64, 48), [srgbByte(linear)])).toBeLessThan(2)
  await expectCentre(0.5 * (0.4 + 1))
  material.normalTexture = texel(230, 128, 204)
  material.occlusionTexture = texel(51, 0, 0)
  await expectCentre(0.5 * (0.4 * 0.2 + 0.6))
  stage.add({ Mesh: { geometry: box(), material }, Transform: { position: [0, 3, 0] } })
  await expectCentre(0.5 * 0.4 * 0.2)
})

it("reports a BRDF that does not compile by the game's own line, and draws the rest", async () => {
  const glsl = 'vec3 diffuseLobe(vec3 l, vec3 v, vec3 n) {\n  // No such name.\n  return shade * missing;\n}'
  stage.show(radianceMaterial({ brdf: ggxBrdf(gold) }), view, map)
  const material = radianceMaterial({ name: 'hull', brdf: customBrdf({ glsl, uniforms: { shade: 1 } }) })
  stage.add({ Mesh: { geometry: box(), material }, Transform: { position: [-1.8, 0, 0] } })
  const picture = await stage.draw({ expectErrors: true })
  expect(stage.problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^Material 'hull'[^]*line 3: 'missing'/),
  ])
  expect(errorOf(picture, view, (normal, toEye) => integrate(formulas.ggx(gold), normal, toEye))).toBeLessThan(3)
})

it('draws a material as a plain one while its brdf field is senseless, and says so', async () => {
  const { ball } = stage.show(standardMaterial(), view, map)
  const plain = await stage.draw()
  const material = radianceMaterial({ brdf: ggxBrdf(gold) })
  stage.put(ball, { Mesh: { material } })
  const golden = await stage.draw()
  expect(shareDiffering(golden, plain, 10)).toBeGreaterThan(0.1)
  material.brdf = 'gold'
  expect((await stage.draw({ expectErrors: true })).data).toEqual(plain.data)
  expect(stage.problems.pop().message).toMatch(/brdf must be a BRDF .*\(got 'gold'\)/)
  material.brdf = ggxBrdf(gold)
  expect((await stage.draw()).data).toEqual(golden.data)
})
