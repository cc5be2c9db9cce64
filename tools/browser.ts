import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import type { LaunchOptions } from 'playwright'

export type Rasteriser = 'swiftshader' | 'llvmpipe'

const FLAGS: Record<Rasteriser, string[]> = {
  swiftshader: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  llvmpipe: ['--use-gl=angle', '--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu'],
}

// A software rasteriser can spend longer on one bake than the watchdog allows a GPU.
const COMMON_FLAGS = ['--disable-gpu-watchdog', '--js-flags=--expose-gc', '--enable-precise-memory-info']

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
]

/** The rasteriser named by `RASTERISER`; SwiftShader, which Chromium brings along, when it is unset. */
export function chosenRasteriser(): Rasteriser {
  const name = process.env.RASTERISER ?? 'swiftshader'
  if (name === 'swiftshader' || name === 'llvmpipe') return name
  throw new Error(`RASTERISER must be 'swiftshader' or 'llvmpipe' (got '${name}').`)
}

/** Playwright's options for the Chromium at `CHROME_PATH`, else an installed one, else the one in `node_modules`. */
export async function launchOptions(rasteriser: Rasteriser = chosenRasteriser()): Promise<LaunchOptions> {
  const executablePath = installedChromium() ?? (await packagedChromium())
  return {
    executablePath,
    args: [...FLAGS[rasteriser], ...COMMON_FLAGS],
    env: { ...process.env, EGL_PLATFORM: 'surfaceless' },
  }
}

function installedChromium(): string | undefined {
  const { CHROME_PATH, PATH = '' } = process.env
  if (CHROME_PATH) {
    if (!existsSync(CHROME_PATH)) throw new Error(`CHROME_PATH names no file: ${CHROME_PATH}`)
    return CHROME_PATH
  }
  const onPath = PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)))
  return [...onPath, ...USUAL_PLACES].find((path) => existsSync(path))
}

async function packagedChromium(): Promise<string> {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No Chrome or Chromium was found. Install one, or set CHROME_PATH.')
  }
  // The package unpacks its own libnss3, and adds it to the library path, only where it sees this runtime's name.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x'
  const { default: chromium } = await import('@sparticuz/chromium')
  return chromium.executablePath()
}
