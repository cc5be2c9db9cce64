import { anisotropy } from './anisotropy.ts'
import { clearcoat } from './clearcoat.ts'
import { glossiness } from './glossiness.ts'
import { iridescence } from './iridescence.ts'
import type { MaterialLayer } from './layer.ts'
import { lightmap } from './lightmap.ts'
import { sheen } from './sheen.ts'
import { specular } from './specular.ts'
import { dispersion, frosted, readsBehind, transmission, volume } from './transmission.ts'
import { unlit } from './unlit.ts'

/** The material's layers, from the innermost outwards, which is the order in which their hooks are called. */
export const LAYERS: readonly MaterialLayer[] = [
  unlit,
  lightmap,
  glossiness,
  specular,
  transmission,
  frosted,
  volume,
  dispersion,
  readsBehind,
  anisotropy,
  iridescence,
  sheen,
  clearcoat,
]
