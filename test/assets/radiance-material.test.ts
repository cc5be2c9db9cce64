import { expect, it } from 'vitest'
import { matcap, photographedBalls } from '../../src/assets/brdf/balls.ts'
import { customBrdf } from '../../src/assets/brdf/custom.ts'
import { carPaintBrdf, ggxBrdf, phongBrdf } from '../../src/assets/brdf/models.ts'
import { radianceMaterial } from '../../src/assets/radiance-material.ts'
import { createTexture } from '../../src/assets/texture.ts'

const image = createTexture({ width: 1, height: 1, data: new Uint8Array(4) })
const brdf = ggxBrdf()
const glsl = 'vec3 glossyLobe(vec3 l, vec3 v, vec3 n) { return vec3(0.1); }'

it.each([
  [() => radianceMaterial(), /radianceMaterial: brdf must be a BRDF .*\(got undefined\)/],
  [() => radianceMaterial({ brdf: ggxBrdf }), /brdf must be .*\(got a function\)/],
  [() => radianceMaterial({ brdf: Promise.resolve(brdf) }), /needs an await/],
  [() => radianceMaterial({ brdf, roughness: 1 }), /there is no field 'roughness'/],
  [() => radianceMaterial({ brdf, sources: 20 }), /sources must be 12, 42, 162, or a list/],
  [() => radianceMaterial({ brdf, sources: [] }), /sources must number 1 to/],
  [() => radianceMaterial({ brdf, sources: [[0, 0, 0]] }), /not all 0 \(got \[0, 0, 0\] at index 0\)/],
  [
    () =>
      radianceMaterial({
        brdf,
        sources: [
          [0, 0, 1],
          [1, 0, 0],
          [0, 0, 2],
        ],
      }),
    /index 0 and 2/,
  ],
  [() => ggxBrdf({ roughness: 2 }), /ggxBrdf: roughness must be .* at most 1 \(got 2\)/],
  [() => phongBrdf({ shininess: NaN }), /shininess/],
  [() => carPaintBrdf({ baseColor: 'red' }), /carPaintBrdf: baseColor must be linear/],
  [() => customBrdf({ glsl: `// ${glsl}` }), /must define vec3 diffuseLobe/],
  [() => customBrdf({ glsl, uniforms: { 'a b': 1 } }), /not a GLSL name/],
  [() => customBrdf({ glsl, uniforms: { a: [1, 2, 3, 4, 5] } }), /uniforms\.a must be/],
  [() => matcap('ball.png'), /matcap: image must be a texture/],
  [() => photographedBalls([{ image }]), /photograph 0: rotation must be the camera's quaternion/],
  [() => photographedBalls([{ rotation: [0, 0, 0, 1] }]), /photograph 0: image must be a texture/],
  [() => photographedBalls([0, 1].map(() => ({ image, rotation: [0, 0, 0, 1] }))), /index 0 and 1/],
])('names the cause of bad input %#', (make, message) => {
  expect(make).toThrow(message)
})

it('keeps its own copy of the numbers that it is given', () => {
  const tone = [1, 0, 0]
  const [custom, paint] = [customBrdf({ glsl, uniforms: { tone } }), carPaintBrdf({ baseColor: tone })]
  tone[0] = 0
  expect(custom.uniforms.tone).toEqual([1, 0, 0])
  expect(paint.uniforms.flakeColor).toEqual([1, 0, 0])
})

it('takes a spread of another material', () => {
  const first = radianceMaterial({ brdf, sources: 42 })
  expect(radianceMaterial({ ...first, name: 'copy' })).toEqual({ ...first, name: 'copy' })
})
