import { ALLOWED_SHARE, type Result } from './judge.ts'

const LIMITS = ['MAX_TEXTURE_SIZE', 'MAX_TEXTURE_IMAGE_UNITS', 'MAX_SAMPLES', 'MAX_UNIFORM_BLOCK_SIZE'] as const

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`

export function figureOf({ difference }: Result): string {
  return difference ? `${percent(difference.wrongShare)} wrong` : 'not drawn'
}

export function summaryOf(results: readonly Result[]): string {
  const failed = results.filter(({ passed }) => !passed).length
  return failed === 0 ? `All ${results.length} checks pass` : `${failed} of ${results.length} checks failed`
}

export function gpuName(gl: WebGL2RenderingContext | null): string {
  if (!gl) return 'No WebGL2'
  const unmasked = gl.getExtension('WEBGL_debug_renderer_info')
  return String(gl.getParameter(unmasked ? unmasked.UNMASKED_RENDERER_WEBGL : gl.RENDERER))
}

/** Ask before the checks run: a lost context answers nothing. */
export function describeDevice(gl: WebGL2RenderingContext | null): string[] {
  const lines = [`GPU: ${gpuName(gl)}`, `Browser: ${navigator.userAgent}`, `Pixel ratio: ${devicePixelRatio}`]
  if (!gl) return lines
  const limits = LIMITS.map((name) => `${name} ${gl.getParameter(gl[name])}`)
  return [...lines, `Limits: ${limits.join(', ')}`, `Extensions: ${gl.getSupportedExtensions()?.join(' ')}`]
}

/** Plain text, to paste into a bug. */
export function reportOf(results: readonly Result[], device: readonly string[]): string {
  const lines = results.flatMap((result) => [
    `${result.passed ? 'pass' : 'FAIL'}  ${result.check.name.padEnd(21)}${figureOf(result)}`,
    ...result.messages.map((message) => `      ${message}`),
  ])
  const head = `Relievo device check, version 1: ${summaryOf(results)} (${percent(ALLOWED_SHARE)} of pixels may be wrong)`
  return [head, '', ...lines, '', ...device].join('\n')
}
