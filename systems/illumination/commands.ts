import fade from '../../shaders/illumination/fade.glsl'
import skyBins from '../../shaders/illumination/sky-bins.glsl'
import swatch from '../../shaders/illumination/swatch.glsl'
import type { Command } from '../../src/gpu/command.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import { BANDS, SECTORS } from './directions.ts'

interface Source {
  source: GpuTexture | null
}

export interface Commands {
  readonly swatch: Command<Source>
  readonly skyBins: Command<Source & { rotation: number; level: number }>
  /** Copies the tiles of new probes. */
  readonly admit: Command<Source>
  /** Moves every tile `step[3]` of the way to the source's. */
  readonly fade: Command<Source>
  readonly step: [number, number, number, number]
}

/** For `context.shared`, since a command lasts as long as the device. */
export function createCommands({ device }: Context): Commands {
  const step: Commands['step'] = [0, 0, 0, 1]
  const func = { src: 'constant alpha', dst: 'one minus constant alpha' } as const
  return {
    swatch: device.screenCommand({ fragment: swatch }),
    skyBins: device.screenCommand({ fragment: skyBins, defines: { BANDS, SECTORS } }),
    admit: device.screenCommand({ fragment: fade, defines: { NEW_ONLY: true } }),
    fade: device.screenCommand({ fragment: fade, state: { blend: { enable: true, func, color: () => step } } }),
    step,
  }
}
