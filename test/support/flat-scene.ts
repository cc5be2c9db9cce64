import { plane, standardMaterial } from 'relievo'

// A scene whose truth is plain geometry: an orthographic camera on +Z that sees x and y from −4 to 4, and cards that face it.

const FACING_Z = [Math.SQRT1_2, 0, 0, Math.SQRT1_2]
const CARD = plane()

export const unlit = (baseColor, fields = {}) => standardMaterial({ unlit: true, baseColor, ...fields })

export function addFlatCamera(stage, fields = {}) {
  const Camera = { projection: 'orthographic', height: 8, far: 50, toneMapping: 'none', ...fields }
  return stage.add({ Transform: { position: [0, 0, 10] }, Camera })
}

export function addCard(stage, material, position = [0, 0, 0], size = 4, fields = {}) {
  return stage.add({
    Transform: { position, rotation: FACING_Z, scale: size },
    Mesh: { geometry: CARD, material, ...fields },
  })
}

/** The bytes shown at a point of the world's xy plane. */
export function shownAt({ width, height, data }, x, y) {
  const at = 4 * (Math.floor(height / 2 - (y * height) / 8) * width + Math.floor(width / 2 + (x * height) / 8))
  return [...data.subarray(at, at + 4)]
}
