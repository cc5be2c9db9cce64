import { addComponent, set } from 'bitecs'
import { componentsOf, createRenderer, quilt, type Pixels, type ReferenceLayout, type Renderer } from 'relievo'
import { psnr, ssim } from '../harness/index.ts'
import { aimSun, type BenchScene } from '../scenes/scene.ts'

/** A row of views and the quilt that holds it. */
export interface Row {
  readonly views: number
  readonly coneDegrees: number
  readonly columns: number
  /** Pixels in one view. */
  readonly size: readonly [width: number, height: number]
}

export interface QuiltRenderer {
  readonly canvas: HTMLCanvasElement
  readonly renderer: Renderer
  /** Compiles what the layout needs. With fewer `views` that is cheaper. */
  ready(references: ReferenceLayout, views?: number): Promise<void>
  render(references: ReferenceLayout, frame: number): void
  /** The views of the frame just drawn. */
  readViews(): Pixels[]
}

export function focusDistanceOf({ world, camera, focus }: BenchScene): number {
  const { x, y, z } = componentsOf(world).Transform
  return Math.hypot(x[camera] - focus[0], y[camera] - focus[1], z[camera] - focus[2])
}

/** The sun turns a little in every frame, so that its shadow map is paid for in every frame. */
export function turnSun(scene: BenchScene, frame: number): void {
  aimSun(scene, 40, 65 + 0.1 * (frame + 1))
}

export function quiltRenderer(scene: BenchScene, row: Row): QuiltRenderer {
  const { world, camera } = scene
  const { columns, size } = row
  const rows = Math.ceil(row.views / columns)
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size: [columns * size[0], rows * size[1]] })
  const rig = {
    viewCone: (row.coneDegrees * Math.PI) / 180,
    focusDistance: focusDistanceOf(scene),
    display: quilt({ columns, rows }),
  }
  function pose(references: ReferenceLayout, views: number, frame: number): void {
    addComponent(world, camera, set(componentsOf(world).Multiview, { ...rig, references, views }))
    turnSun(scene, frame)
  }
  return {
    canvas,
    renderer,
    ready(references, views = row.views): Promise<void> {
      pose(references, views, -1)
      return renderer.ready()
    },
    render(references, frame): void {
      pose(references, row.views, frame)
      renderer.render()
    },
    readViews: () => splitQuilt(renderer.readPixels(), row),
  }
}

export function splitQuilt(
  whole: Pixels,
  { views, columns, size: [width, height] }: Omit<Row, 'coneDegrees'>,
): Pixels[] {
  return Array.from({ length: views }, (_, view) => {
    const left = (view % columns) * width
    const top = whole.height - (Math.floor(view / columns) + 1) * height
    const data = new Uint8Array(4 * width * height)
    for (let y = 0; y < height; y++) {
      const at = 4 * ((top + y) * whole.width + left)
      data.set(whole.data.subarray(at, at + 4 * width), 4 * y * width)
    }
    return { width, height, data }
  })
}

export interface Score {
  readonly view: number
  readonly psnr: number
  readonly ssim: number
}

/** The scores of the synthesised views, worst first. The `drawn` best are the references, which would flatter a mean. */
export function scoreViews(made: readonly Pixels[], truth: readonly Pixels[], drawn: number): Score[] {
  return made
    .map((picture, view) => ({ view, psnr: Math.min(psnr(picture, truth[view]), 999) }))
    .sort((a, b) => a.psnr - b.psnr)
    .slice(0, made.length - drawn)
    .map((score) => ({ ...score, ssim: ssim(made[score.view], truth[score.view]) }))
}
