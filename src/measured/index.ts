import glsl from '../../shaders/radiance/brdf/measured.glsl'
import { createBrdf, MATT, mirrorLobe, type Brdf } from '../assets/brdf/brdf.ts'
import { readSource, type LoadOptions, type Source } from '../assets/read-source.ts'
import { readMeasurement } from './measurement.ts'
import { fitLobes, TABLE_SHAPE, tabulate } from './tabulate.ts'

/** A BRDF for `radianceMaterial`, from an isotropic `_rgb.bsdf` file of EPFL's RGL material database. */
export async function loadMeasuredBrdf(source: Source, options: LoadOptions = {}): Promise<Brdf> {
  const measurement = readMeasurement(await readSource(source, options))
  const { matt, roughness } = fitLobes(measurement)
  const uniforms = { table: tabulate(measurement), tableShape: TABLE_SHAPE, matt }
  return createBrdf('loadMeasuredBrdf', glsl, uniforms, { diffuse: MATT, glossy: mirrorLobe(roughness) })
}
