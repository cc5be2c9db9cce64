import { carPaintBrdf, ggxBrdf, phongBrdf, velvetBrdf, type Brdf, type Color, type GgxOptions } from 'relievo'
import { loadMeasuredBrdf } from 'relievo/measured'
import { readSource } from '../../src/assets/read-source.ts'
import { readMeasurement } from '../../src/measured/measurement.ts'
import * as formulas from '../../test/reference/brdf-formulas.ts'

/** A material, and the same for the CPU. Those that three.js can draw have `ggx`. */
export interface Subject {
  name: string
  brdf: Brdf
  reference: formulas.ReferenceBrdf
  /** For the integral, from each of its strategies. */
  samples: number
  ggx?: Required<GgxOptions>
}

export const SKIES = ['venice_sunset_1k', 'st_fagans_interior_1k', 'spruit_sunrise_1k_HDR', 'dikhololo_night_1k']
const MEASURED = ['cc_ibiza_sunset', 'paper_white', 'satin_rosaline', 'vch_golden_yellow']

export async function subjects(): Promise<Subject[]> {
  const list: Subject[] = []
  const kinds: [string, Color, number][] = [
    ['metal', [0.95, 0.8, 0.55], 1],
    ['plastic', [0.05, 0.15, 0.5], 0],
  ]
  for (const [kind, baseColor, metallic] of kinds) {
    for (const roughness of [0.2, 0.3, 0.5, 0.7]) {
      const ggx = { baseColor, metallic, roughness }
      list.push({ name: `${kind} ${roughness}`, brdf: ggxBrdf(ggx), samples: 1024, reference: formulas.ggx(ggx), ggx })
    }
  }
  // These three have their default settings, which their uniforms hold.
  const [paint, velvet, phong] = [carPaintBrdf(), velvetBrdf(), phongBrdf()]
  list.push(
    { name: 'car paint', brdf: paint, samples: 1024, reference: formulas.carPaint(paint.uniforms as never) },
    { name: 'velvet', brdf: velvet, samples: 1024, reference: formulas.velvet(velvet.uniforms as never) },
    { name: 'Phong', brdf: phong, samples: 1024, reference: formulas.phong(phong.uniforms as never) },
  )
  for (const name of MEASURED) {
    const file = await readSource(`/data/brdf/${name}_rgb.bsdf`)
    // The truth reads the file's own grids, not the table that the GPU gets.
    const reference = { reflectance: readMeasurement(file), roughnesses: [0.25] }
    list.push({ name, brdf: await loadMeasuredBrdf(file.bytes), samples: 1024, reference })
  }
  return list
}
