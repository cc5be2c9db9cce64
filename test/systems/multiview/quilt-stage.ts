import { createGeometry, quilt, standardMaterial } from 'relievo'
import { createStage } from '../../support/stage.ts'

/** A view. Its width is no multiple of 4, which is how depths are packed. */
export const SIZE = [94, 48]

const square = createGeometry({
  positions: [-0.5, -0.5, 0, 0.5, -0.5, 0, 0.5, 0.5, 0, -0.5, 0.5, 0],
  indices: [0, 1, 2, 0, 2, 3],
})

/** A stage whose canvas is a quilt of 4 × 2 views. The focal plane is 5 m away, and a pixel is 0.1 m on it. */
export function createQuiltStage(size = SIZE) {
  const stage = createStage({ size: [4 * size[0], 2 * size[1]] })
  return {
    ...stage,

    addCamera(multiview = {}, camera = {}) {
      stage.add({ DirectionalLight: { intensity: 0 } })
      return stage.add({
        Camera: { fovY: 2 * Math.atan(size[1] / 100), height: size[1] / 10, toneMapping: 'none', ...camera },
        Multiview: { viewCone: 0.3, focusDistance: 5, display: quilt({ columns: 4, rows: 2 }), ...multiview },
      })
    },

    /** An unlit rectangle that faces the camera, turned in its own plane. With an alpha it is blended. */
    addCard(baseColor, position, [width, height], turn = 0) {
      const material = standardMaterial({ baseColor, unlit: true, alphaMode: baseColor[3] ? 'blend' : 'opaque' })
      const rotation = [0, 0, Math.sin(turn / 2), Math.cos(turn / 2)]
      return stage.add({
        Mesh: { geometry: square, material },
        Transform: { position, rotation, scale: [width, height, 1] },
      })
    },

    async drawViews(camera, multiview = {}) {
      stage.put(camera, { Multiview: multiview })
      const whole = await stage.draw()
      const views = Array.from({ length: stage.Multiview.views[camera] }, (_, view) =>
        crop(whole, (view % 4) * size[0], view < 4 ? size[1] : 0, size),
      )
      return Object.assign(views, { whole })
    },
  }
}

export function crop(picture, left, top, [width, height]) {
  const data = new Uint8Array(4 * width * height)
  for (let y = 0; y < height; y++) {
    const at = 4 * ((top + y) * picture.width + left)
    data.set(picture.data.subarray(at, at + 4 * width), 4 * y * width)
  }
  return { width, height, data }
}

/** The pixels of `made` that are more than `levels` outside the range that `truth` has within `reach` pixels. */
export function strays(made, truth, reach = 1, levels = 12) {
  const { width, height } = made
  const found = []
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const stray = [0, 1, 2].some((c) => {
        let [least, most] = [255, 0]
        for (let v = Math.max(y - 1, 0); v <= Math.min(y + 1, height - 1); v++) {
          for (let u = Math.max(x - reach, 0); u <= Math.min(x + reach, width - 1); u++) {
            least = Math.min(least, truth.data[4 * (v * width + u) + c])
            most = Math.max(most, truth.data[4 * (v * width + u) + c])
          }
        }
        const value = made.data[4 * (y * width + x) + c]
        return value < least - levels || value > most + levels
      })
      if (stray) found.push([x, y])
    }
  }
  return found
}
