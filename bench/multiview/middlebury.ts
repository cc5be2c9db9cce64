import { addComponent, addEntity, createWorld, set } from 'bitecs'
import { componentsOf, createRenderer, createTexture, depthPictures, quilt, type Pixels } from 'relievo'
import { psnr } from '../harness/metrics.ts'
import { splitQuilt } from './quilts.ts'

/** Scharstein and Szeliski's 2003 stereo pairs. A map's grey is four times the disparity, and 0 is unknown. */
const PAIRS = {
  cones: ['im2.png', 'disp2.pgm', 'im6.png'],
  teddy: ['imL.png', 'groundtruth.png', 'imR.png'],
}

export interface MiddleburyResult {
  readonly made: Pixels
  readonly right: Pixels
  /** The share of the right photograph that the left one also sees. */
  readonly seenShare: number
  /** Decibels on those pixels: for the synthesised picture, and for the left photograph as it is. */
  readonly psnr: number
  readonly unwarpedPsnr: number
}

/** Makes the right photograph from the left one and its disparity. */
export async function middlebury(name: keyof typeof PAIRS): Promise<MiddleburyResult> {
  const [left, map, right] = await Promise.all(
    PAIRS[name].map((file) => load(`/data/multiview/middlebury/${name}/${file}`)),
  )
  const world = createWorld()
  const { Camera, Multiview } = componentsOf(world)
  const camera = addEntity(world)
  const picture = { color: createTexture(left), depth: createTexture(map), position: 0 }
  const pictures = depthPictures([picture], { disparity: [0, 255 / 4], blackIsUnknown: true })
  addComponent(world, camera, Camera)
  addComponent(world, camera, set(Multiview, { views: 2, pictures, display: quilt({ columns: 2, rows: 1 }) }))
  const renderer = createRenderer({
    world,
    canvas: document.createElement('canvas'),
    size: [2 * left.width, left.height],
  })
  await renderer.ready()
  const [, made] = splitQuilt(renderer.readPixels(), { views: 2, columns: 2, size: [left.width, left.height] })
  renderer.dispose()
  const seen = seenByBoth(map)
  const seenShare = seen.reduce((sum, value) => sum + value, 0) / seen.length
  return { made, right, seenShare, psnr: psnr(made, right, seen), unwarpedPsnr: psnr(left, right, seen) }
}

/** The pixels of the right photograph on which a measured pixel of the left one lands. The renderer has no say in it. */
function seenByBoth({ width, height, data }: Pixels): Uint8Array {
  const seen = new Uint8Array(width * height)
  for (let i = 0; i < seen.length; i++) {
    const x = Math.round((i % width) - data[4 * i] / 4)
    if (data[4 * i] > 0 && x >= 0) seen[i - (i % width) + x] = 1
  }
  return seen
}

async function load(url: string): Promise<Pixels> {
  const response = await fetch(url)
  if (!response.ok) throw new Error(`${url}: ${response.status} ${response.statusText}`)
  if (url.endsWith('.pgm')) {
    const bytes = new Uint8Array(await response.arrayBuffer())
    const [, width, height] = new TextDecoder().decode(bytes.subarray(0, 20)).split(/\s+/).map(Number)
    const grey = bytes.subarray(bytes.length - width * height)
    return { width, height, data: new Uint8Array(4 * grey.length).map((_, i) => (i % 4 === 3 ? 255 : grey[i >> 2])) }
  }
  const image = await createImageBitmap(await response.blob(), { colorSpaceConversion: 'none' })
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d') as OffscreenCanvasRenderingContext2D
  context.drawImage(image, 0, 0)
  return context.getImageData(0, 0, image.width, image.height)
}
