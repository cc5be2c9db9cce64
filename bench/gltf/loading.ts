import { loadEnvironment } from 'relievo'
import { loadGltf } from 'relievo/gltf'
import type { Bench } from '../harness/index.ts'

export const TOY_CAR = '/data/gltf/showcase/ToyCar/glTF/ToyCar.gltf'
export const LAMP = '/data/gltf/conformance/AnisotropyBarnLamp/glTF-KTX2-Basisu/AnisotropyBarnLamp.gltf'

/** How long the page goes without an answer while large files load. */
export async function timeLoading(bench: Bench): Promise<void> {
  const sky = URL.createObjectURL(noisySky(4096))
  const loads = {
    ToyCar: (): Promise<unknown> => loadGltf(TOY_CAR),
    'AnisotropyBarnLamp (KTX2)': (): Promise<unknown> => loadGltf(LAMP),
    'a 4096 × 2048 .hdr': (): Promise<unknown> => loadEnvironment(sky),
  }
  const rows = []
  for (const [file, load] of Object.entries(loads)) {
    const { longest, total } = await stalls(load)
    rows.push({ file, 'longest task, ms': longest, 'whole load, ms': total })
  }
  URL.revokeObjectURL(sky)
  bench.table('The main thread while a file loads', rows)
}

/** The longest gap between the ticks of a timer while `work` runs. A timer ticks every 4 ms at best. */
export async function stalls(work: () => Promise<unknown>): Promise<{ longest: number; total: number }> {
  const start = performance.now()
  let [last, longest] = [start, 0]
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last)
    last = performance.now()
  }
  const timer = setInterval(tick, 1)
  await work().finally(() => clearInterval(timer))
  tick()
  return { longest, total: last - start }
}

/** A Radiance file that, like a photograph, hardly compresses. */
export function noisySky(width: number): Blob {
  const row = [2, 2, width >> 8, width & 255]
  for (let plane = 0; plane < 4; plane++) {
    for (let x = 0; x < width; x++) {
      if (x % 128 === 0) row.push(128)
      row.push(plane < 3 ? 128 + ((x * x * (plane + 3)) % 127) : 128)
    }
  }
  const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${width / 2} +X ${width}\n`
  return new Blob([header, ...Array<Uint8Array<ArrayBuffer>>(width / 2).fill(Uint8Array.from(row))])
}
