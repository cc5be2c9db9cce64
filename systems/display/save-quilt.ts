import type { World } from 'bitecs'
import { quiltFileName } from '../../src/assets/displays/quilt-picture.ts'
import { describe } from '../../src/base/describe.ts'
import { resolveFields, text } from '../../src/base/fields.ts'
import { tablesOf } from '../../src/components/tables.ts'
import { hostOf } from '../../src/runtime/host.ts'
import { planSavedLayout, type Layout } from './layout.ts'
import type { QuiltRequest } from './quilt-request.ts'

/** The part of a renderer that saving needs. */
interface QuiltRenderer {
  readonly world: World
  readonly canvas: HTMLCanvasElement | OffscreenCanvas
  render(): void
  ready(): Promise<void>
}

/** Draws every view of a multiview camera, and returns the quilt as a PNG named like `name_qs8x6a0.75.png`. */
export async function saveQuilt(
  renderer: QuiltRenderer,
  camera: number,
  options: { name?: string } = {},
): Promise<File> {
  const { name } = resolveFields('saveQuilt', { name: text('quilt') }, options)
  await renderer.ready()
  const { Multiview } = tablesOf(renderer.world)
  if (!Multiview.has(camera)) throw new Error(`saveQuilt: entity ${describe(camera)} has no Multiview.`)
  if (Multiview.store.pictures[camera]?.kind === 'quilt') {
    throw new Error(`saveQuilt: entity ${camera} shows a ready-made quilt. Set its Multiview.pictures to null first.`)
  }

  const { layout, bytes } = drawQuilt(renderer, camera)
  const [width, height] = [layout.columns * layout.width, layout.rows * layout.height]
  const canvas = new OffscreenCanvas(width, height)
  canvas.getContext('2d')?.putImageData(imageOf(bytes, width, height), 0, 0)
  const png = await canvas.convertToBlob({ type: 'image/png' })
  return new File([png], quiltFileName(name, layout.columns, layout.rows, layout.aspect), { type: png.type })
}

function drawQuilt(renderer: QuiltRenderer, camera: number): { layout: Layout; bytes: Uint8Array } {
  const drawn: { layout?: Layout; bytes?: Uint8Array; fault?: unknown } = {}
  const request: QuiltRequest = {
    camera,
    // The quilt goes to the file alone, not to the camera's texture.
    runs: ({ name, stage }) => stage !== 'display' || name === 'display',
    layOut({ display, views, width, height, pictureAspect }, limit) {
      try {
        const layout = planSavedLayout(display, views, [width, height], limit)
        drawn.layout = { ...layout, aspect: pictureAspect || layout.aspect }
      } catch (error) {
        drawn.fault = error
      }
      return drawn.layout ?? null
    },
    take(device, target) {
      device.setTarget(target)
      device.read((drawn.bytes = new Uint8Array(target.width * target.height * 4)))
    },
  }
  hostOf('saveQuilt', renderer.canvas).drawViews('saveQuilt', [request])

  const { layout, bytes, fault } = drawn
  if (layout && bytes) return { layout, bytes }
  throw (
    fault ??
    new Error(`saveQuilt: entity ${camera} was not drawn. Has its viewport no area, or is the camera at fault?`)
  )
}

/** Turns the rows over and undoes the premultiplied alpha. */
function imageOf(bytes: Uint8Array, width: number, height: number): ImageData {
  const image = new ImageData(width, height)
  const { data } = image
  for (let row = 0, length = 4 * width; row < height; row++) {
    data.set(bytes.subarray(row * length, (row + 1) * length), (height - 1 - row) * length)
  }
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3]
    for (let c = 0; alpha > 0 && alpha < 255 && c < 3; c++) data[at + c] *= 255 / alpha
  }
  return image
}
