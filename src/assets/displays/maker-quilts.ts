import type { QuiltPreset } from '../display.ts'

/** The maker's quilts, by what follows `LKG-` in a serial number. Models with one panel size differ in theirs. */
const BY_SERIAL: Record<string, QuiltPreset> = {
  '2K': { side: 4096, columns: 5, rows: 9 },
  '4K': { side: 4096, columns: 5, rows: 9 },
  '8K': { side: 8192, columns: 5, rows: 9 },
  P: { side: 3360, columns: 8, rows: 6 },
  A: { side: 4096, columns: 5, rows: 9 },
  B: { side: 8192, columns: 5, rows: 9 },
  D: { side: 8192, columns: 8, rows: 9 },
  E: { side: 4092, columns: 11, rows: 6 },
  F: { side: 3360, columns: 8, rows: 6 },
  H: { side: 5995, height: 6000, columns: 11, rows: 6 },
  J: { side: 5999, columns: 7, rows: 7 },
  K: { side: 8184, columns: 11, rows: 6 },
  L: { side: 8190, columns: 7, rows: 7 },
}

/** The quilt that the maker uses for the display with that serial number, if it is of a known model. */
export function quiltForSerial(serial: unknown): QuiltPreset | undefined {
  const code = Object.keys(BY_SERIAL).find((code) => typeof serial === 'string' && serial.startsWith(`LKG-${code}`))
  return code ? BY_SERIAL[code] : undefined
}
