import { quat, vec3 } from 'gl-matrix'
import { plane } from 'relievo'
import { expect, onTestFinished, test, vi } from 'vitest'
import codec from '../../../shaders/shadow/slope-code.glsl'
import { Device } from '../../../src/gpu/device.ts'
import { CODEC_DEFINES } from '../../../systems/shadow/formats.ts'
import { CasterPass } from '../../../systems/shadow/caster-pass.ts'
import { decodeSlope, encodeSlope } from '../../../systems/shadow/slope-code.ts'
import { createShadowStage } from './shadow-stage.ts'

const stage = createShadowStage([32, 32])

test('the GLSL and TypeScript codecs agree on all 256 codes', () => {
  const device = new Device(document.createElement('canvas').getContext('webgl2'))
  onTestFinished(() => device.dispose())
  const codes = Array.from({ length: 256 }, (_, code) => code)
  // Each code's own slope, and two near the ends of its range.
  const slopes = codes.flatMap((code) => [0, -0.4, 0.4, 0].map((step) => decodeSlope(code + step)))
  const given = device.texture({ memory: 'textures', format: 'rgba32f', width: 256, height: 1 })
  given.write(Float32Array.from(slopes))
  device.setTarget(device.textureTarget({ memory: 'targets', colors: ['rgba32ui'] }, 256, 1))
  device.screenCommand({
    defines: CODEC_DEFINES,
    uniforms: { given: () => given },
    fragment: `${codec}
      uniform sampler2D given;
      out uvec4 result;
      void main() {
        vec4 slopes = texelFetch(given, ivec2(gl_FragCoord.x, 0), 0);
        float decoded = decodeSlopes(vec4(floor(gl_FragCoord.x)), 255.0).x;
        result = uvec4(encodeSlopes(slopes.xy, 255.0), encodeSlopes(slopes.zw, 255.0).x, floatBitsToUint(decoded));
      }`,
  })()
  const results = new Uint32Array(4 * 256)
  device.read(results)
  device.dispose()
  for (const code of codes) {
    expect([...results.subarray(4 * code, 4 * code + 3)]).toEqual([code, code, code])
    expect(encodeSlope(slopes[4 * code])).toBe(code)
    expect(new Float32Array(results.buffer)[4 * code + 3] / decodeSlope(code)).toBeCloseTo(1, 2)
  }
})

test.each([
  ['DirectionalLight', 'packed32', 0.06],
  ['DirectionalLight', 'wide64', 0.06],
  ['SpotLight', 'packed32', 0.04],
])("a depth read between a %s's %s texels matches a tilted plane's equation", async (type, format, tolerance) => {
  const update = vi.spyOn(CasterPass.prototype, 'update')
  const rotation = quat.fromEuler([], 40, 0, -50)
  const normal = vec3.transformQuat([], [0, 1, 0], rotation)
  stage.floor(20, [0, -4, 0])
  stage.mesh(plane({ width: 4, depth: 4 }), [0, 0, 0], { rotation })
  stage.add({
    Transform: { position: [0, 6, 0], lookAt: [0, 0, 0] },
    [type]: {},
    Shadow: { format, resolution: 64, cascades: 1 },
  })
  stage.camera([0, 12, 0], [0, 0, 0])
  await stage.draw()
  const [{ context, atlas }, [{ tile, projection: p }]] = [update.mock.contexts.at(-1), update.mock.calls.at(-1)]
  update.mockRestore()
  const texels = new Uint32Array(4 * 16)
  context.device.setTarget(atlas.target, { x: tile.x + 30, y: tile.y + 30, width: 4, height: 4 })
  context.device.read(texels)

  const size = [p.halfWidth / 32, p.halfHeight / 32]
  const [alongX, alongY, alongZ] = [0, 3, 6].map((at) => vec3.dot(normal, p.axes.subarray(at, at + 3)))
  const height = vec3.dot(normal, p.origin)
  for (let i = 0; i < 16; i++) {
    const [first, second] = texels.subarray(4 * i)
    const [nearness, ...slopes] =
      format === 'wide64'
        ? [first / 2 ** 32, decodeSlope(second >>> 16, 65535), decodeSlope(second & 65535, 65535)]
        : [(first >>> 16) / 65535, decodeSlope((first >>> 8) & 255), decodeSlope(first & 255)]
    const [dx, dy] = [0.45 * size[0], 0.3 * size[1]]
    const [x, y] = [((i % 4) - 1.5) * size[0] + dx, ((i >> 2) - 1.5) * size[1] + dy]
    const [stored, rise] = [p.depthStart + (1 - nearness) * p.depthSpan, slopes[0] * dx + slopes[1] * dy]
    const [flat, sloped, exact, texel] = p.perspective
      ? [Math.exp(stored), Math.exp(stored) / (1 - rise), -height / (alongX * x + alongY * y + alongZ), 6 * size[0]]
      : [stored, stored + rise, -(height + alongX * x + alongY * y) / alongZ, size[0]]
    expect(Math.abs(sloped - exact)).toBeLessThan(tolerance * texel)
    expect(Math.abs(flat - exact)).toBeGreaterThan(3 * tolerance * texel)
  }
})
