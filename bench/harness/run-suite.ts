import { markdownTable } from './markdown.ts'
import { toCanvas } from './pictures.ts'
import { parse, stringify } from './serialise.ts'
import type { Bench, Host, Suite } from './types.ts'

const modules = import.meta.glob<Suite>('../*/suite.ts', { import: 'default' })

export const suiteNames = Object.keys(modules).map((path) => path.split('/')[1])

/** Runs one suite in this page. */
export async function runSuite(name: string, options: Record<string, string>, host: Host): Promise<void> {
  const suite = await modules[`../${name}/suite.ts`]()
  const device = deviceName()
  const printed = [host.print(`## ${suite.title}\n\nOn ${device}.`)]
  if (suite.needsData && !(await hasData())) {
    await host.print('Skipped: it needs the folder of real data. Set RELIEVO_DATA to it and use `npm run bench`.')
    return
  }
  await suite.run({
    device,
    option: ((key, fallback) => readOption(key, options[key], fallback)) as Bench['option'],
    table: (title, rows) => void printed.push(host.print(`### ${title}\n\n${markdownTable(rows)}`)),
    note: (text) => void printed.push(host.print(text)),
    picture: async (file, pixels) => host.savePicture(file, toCanvas(pixels).toDataURL()),
    async cached<T>(key: string, compute: () => T | Promise<T>): Promise<T> {
      const kept = await host.readCache(key)
      if (kept) return parse(kept) as T
      const value = await compute()
      await host.writeCache(key, stringify(value))
      return value
    },
  })
  await Promise.all(printed.map(async (line) => line))
}

function readOption(name: string, given: string | undefined, fallback: unknown): unknown {
  if (given === undefined) return fallback
  if (typeof fallback === 'string') return given
  if (typeof fallback === 'number' && given !== '' && Number.isFinite(Number(given))) return Number(given)
  if (typeof fallback === 'boolean' && (given === 'true' || given === 'false')) return given === 'true'
  throw new Error(`The option ${name} must be a ${typeof fallback} (got '${given}').`)
}

async function hasData(): Promise<boolean> {
  const response = await fetch('/data/env/')
  return response.ok && (await response.text()).startsWith('[')
}

function deviceName(): string {
  const gl = document.createElement('canvas').getContext('webgl2')
  if (!gl) throw new Error('This browser has no WebGL2.')
  const name = String(
    gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER),
  )
  gl.getExtension('WEBGL_lose_context')?.loseContext()
  return name
}
