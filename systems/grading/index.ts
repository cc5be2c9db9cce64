// Colour grading. It is part of whichever shader tone-maps the camera's views, so it costs no pass of its own.

import { mat3 } from 'gl-matrix'
import adjust from '../../shaders/grading/adjust.glsl'
import grade from '../../shaders/grading/grade.glsl'
import lookUp from '../../shaders/grading/look-up.glsl'
import type { Lut } from '../../src/assets/lut/lut.ts'
import { blockLayout } from '../../src/gpu/block.ts'
import type { ShaderChunk } from '../../src/gpu/chunk.ts'
import { cameraHas } from '../../src/runtime/camera-effect.ts'
import type { System } from '../../src/runtime/system.ts'
import { CURVE_ROW, LutTextures, writeDomain } from './lut-textures.ts'
import { whiteBalance } from './white-balance.ts'

const layout = blockLayout('grading', {
  /** The columns of the white balance's matrix. */
  balance: ['vec4', 3],
  curveDomain: ['vec4', 2],
  cubeDomain: ['vec4', 2],
  contrast: 'float',
  saturation: 'float',
  /** 0 if the balance and those two are all neutral. */
  adjusts: 'float',
  lutIntensity: 'float',
})

const NO_LUT: Lut = { kind: 'lut', title: '', curves: null, cube: null }

/** Adds the camera's grade to its tone mapping. Every grade has the same shader, so changing one compiles nothing. */
export const grading: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['tone'],
  writes: ['tone'],
  active: (context) => !context.frame.camera.raw && cameraHas(context, context.tables.ColorGrading, 'grading'),
  setup({ device, tables }) {
    const { temperature, tint, contrast, saturation, lut, lutIntensity } = tables.ColorGrading.store
    const block = device.block(layout)
    const { values } = block
    const balance = mat3.create()
    const balancedFor = new Float64Array(2)
    let table = NO_LUT
    let textures: LutTextures | undefined
    const cache = device.bySize(() => new LutTextures(device, table))
    const chunk: ShaderChunk = {
      source: [adjust, lookUp, grade].join('\n'),
      hooks: { exposed: 'adjustLight', graded: 'gradeShown' },
      defines: { CURVE_ROW },
      blocks: [block],
      samplers: { lutCurves: () => textures?.curves, lutCube: () => textures?.cube },
    }

    return ({ camera: { entity: e }, tone }) => {
      if (balancedFor[0] !== temperature[e] || balancedFor[1] !== tint[e])
        whiteBalance(balance, (balancedFor[0] = temperature[e]), (balancedFor[1] = tint[e]))
      for (let i = 0; i < 9; i++) values.balance[i + Math.floor(i / 3)] = balance[i]
      values.contrast[0] = contrast[e]
      values.saturation[0] = saturation[e]
      values.adjusts[0] = temperature[e] === 0 && tint[e] === 0 && contrast[e] === 1 && saturation[e] === 1 ? 0 : 1

      table = lut[e] ?? NO_LUT
      textures = cache.at(1, 1, table)
      writeDomain(table.curves, values.curveDomain)
      writeDomain(table.cube, values.cubeDomain)
      values.lutIntensity[0] = lut[e] ? lutIntensity[e] : 0
      block.commit()
      tone.inject(chunk)
    }
  },
}
