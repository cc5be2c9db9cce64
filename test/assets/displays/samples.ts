/** A made-up visual.json, in the shape that a display's drive has it. */
export function visualJson(changes: object = {}) {
  const values = { pitch: 51.3, slope: -6.9, center: 0.21, viewCone: 40, DPI: 324, screenW: 1536, screenH: 2048 }
  const flags = { invView: 1, verticalAngle: 0, flipImageX: 0, flipImageY: 0, flipSubp: 0 }
  const wrapped = Object.entries({ ...values, ...flags }).map(([name, value]) => [name, { value }])
  return { configVersion: '3.0', serial: 'LKG-TEST', ...Object.fromEntries(wrapped), ...changes }
}

/** Four sub-pixel arrangements, no two alike. */
export const CELLS = [0, 1, 2, 3].map((i) => ({
  ROffsetX: -0.31 + 0.1 * i,
  ROffsetY: 0.25 - 0.15 * i,
  GOffsetX: 0.28 - 0.12 * i,
  GOffsetY: 0.25,
  BOffsetX: 0.09 * i,
  BOffsetY: -0.25 + 0.1 * i,
}))
