import { quiltPicture } from 'relievo'

/** Bytes that tell up to 100 views apart in each channel alone. */
export const colorOfView = (view: number) => [20 + 2 * view, 240 - 2 * view, 30 + 2 * ((view * 37) % 101)]

/** A quilt whose view `v` has the colour `paint(v, x, y)`, with `y` from the bottom. It fills any display. */
export function paintedViews(views: number, paint = colorOfView as (...at: number[]) => number[], tile = [4, 4]) {
  const columns = Math.min(views, 7)
  const rows = Math.ceil(views / columns)
  const [width, height] = [columns * tile[0], rows * tile[1]]
  const data = new Uint8Array(width * height * 4)
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const view = Math.floor(y / tile[1]) * columns + Math.floor(x / tile[0])
      data.set([...paint(view, x % tile[0], y % tile[1]), 255], 4 * ((height - 1 - y) * width + x))
    }
  }
  return { ...quiltPicture({ width, height, data }, { columns, rows, views, viewCone: 0 }), aspect: 0 }
}

/** The sub-pixels that do not show the view that `viewAt` names. `slack` forgives those that near to a border. */
export function wrongSubpixels({ width, height, data }, viewAt, slack = 0) {
  const colors = Array.from({ length: 100 }, (_, view) => colorOfView(view))
  let wrong = 0
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let c = 0; c < 3; c++) {
        const place = viewAt(x, y, c)
        if (data[4 * ((height - 1 - y) * width + x) + c] === colors[Math.floor(place)][c]) continue
        if (Math.abs(place - Math.round(place)) >= slack) wrong++
      }
    }
  }
  return wrong
}
