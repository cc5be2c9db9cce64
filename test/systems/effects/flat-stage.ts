import { box, createTexture, standardMaterial } from 'relievo'
import { afterAll, beforeEach } from 'vitest'
import { linearOf, pixelAt } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

export const SIDE = 96
export const PIXELS_PER_METRE = 24

/** A stage that each test starts with an orthographic camera, which looks along −Z at 4 × 4 m, without tone mapping. */
export function flatStage() {
  const stage = createStage({ size: [SIDE, SIDE] })
  afterAll(() => stage.renderer.dispose())
  const flat = {
    ...stage,
    camera: 0,
    /** An opaque unlit square, whose front is at the entity. */
    wall: (position, baseColor, side = 8) =>
      stage.add({
        Transform: { position: [position[0], position[1], position[2] - 0.005], scale: [side, side, 0.01] },
        Mesh: { geometry: box(), material: standardMaterial({ unlit: true, baseColor }) },
      }),
    /** Runs `count` frames over `seconds`, once the code is there, and gives the last. */
    async play(seconds, count = 1) {
      await stage.draw()
      for (let i = 0; i < count; i++) stage.renderer.render(seconds / count)
      return stage.draw()
    },
  }
  beforeEach(() => {
    stage.clear()
    flat.camera = stage.add({
      Transform: { position: [0, 0, 10] },
      Camera: { projection: 'orthographic', height: SIDE / PIXELS_PER_METRE, toneMapping: 'none', far: 50 },
    })
  })
  return flat
}

/** The linear light at a point that is so many metres from the picture's centre, rightwards and upwards. */
export function lightAt(picture, x, y) {
  const [column, row] = [picture.width / 2 + x * PIXELS_PER_METRE, picture.height / 2 - y * PIXELS_PER_METRE]
  return pixelAt(picture, column, row).slice(0, 3).map(linearOf)
}

/** Of one channel's linear light, in pixels: its sum, its centre, and the edges of the pixels where it is over `least`. */
export function blotOf({ width, height, data }, channel = 0, least = 0.4) {
  const blot = { sum: 0, x: 0, y: 0, left: width, right: 0, top: height, bottom: 0 }
  for (let i = 0; i < width * height; i++) {
    const [x, y, light] = [i % width, Math.floor(i / width), linearOf(data[4 * i + channel])]
    blot.sum += light
    blot.x += light * (x + 0.5)
    blot.y += light * (y + 0.5)
    if (light <= least) continue
    blot.left = Math.min(blot.left, x)
    blot.right = Math.max(blot.right, x + 1)
    blot.top = Math.min(blot.top, y)
    blot.bottom = Math.max(blot.bottom, y + 1)
  }
  return { ...blot, x: blot.x / blot.sum, y: blot.y / blot.sum, box: [blot.left, blot.top, blot.right, blot.bottom] }
}

/** A texture whose bytes at a texel are `bytesAt(x, y)`. */
export function paintedTexture(width, height, bytesAt, options = {}) {
  const data = new Uint8Array(4 * width * height)
  for (let i = 0; i < width * height; i++) data.set(bytesAt(i % width, Math.floor(i / width)), 4 * i)
  return createTexture({ width, height, data }, options)
}
