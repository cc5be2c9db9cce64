import TinySDF from '@mapbox/tiny-sdf'
import { Font, type Glyph } from './font.ts'

/** Text is measured so large that the font's hinting does not show. */
const MEASURED_PIXELS = 200
/** The longest side of a glyph's picture. A longer word is drawn smaller. */
const MAX_SIDE = 1000
/** The share of a distance field's values that lie inside the glyph. */
export const INSIDE_SHARE = 0.25
/** The texels by which TinySDF puts an edge too far out, since it applies a gamma to the canvas's coverage. */
export const INK_SPREAD = 0.12

/** The sizes at which glyphs are drawn: pixels to the em, and the pixels of distance field around the ink. */
export const GRADES = [
  { pixels: 48, margin: 15 },
  { pixels: 160, margin: 15 },
  { pixels: 160, margin: 42 },
] as const

/** A glyph's signed distance field. */
export interface Field {
  readonly data: Uint8Array
  readonly width: number
  readonly height: number
  /** Texels from the left end of the baseline to the field's top left corner, rightwards and downwards. */
  readonly left: number
  readonly top: number
  readonly texelsPerEm: number
  /** The texels of distance between the values 0 and 255. */
  readonly range: number
}

type Rasteriser = TinySDF & { ctx: OffscreenCanvasRenderingContext2D }

const STYLE =
  /^\s*((?:(?:normal|italic|oblique|small-caps|bold|bolder|lighter|\d{3})\s+)*)(?:[\d.]+(?:px|pt|r?em)\s+)?(.*)$/is

/** The page's fonts, or in a worker the worker's. */
export function fontFaces(): FontFaceSet | undefined {
  return typeof document === 'undefined' ? (globalThis as { fonts?: FontFaceSet }).fonts : document.fonts
}

/** Measures and draws glyphs on a 2D canvas. */
export class BrowserFonts {
  private readonly ruler = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D
  private readonly rasterisers: Rasteriser[] = []

  /** Null if CSS does not accept the name. */
  open(name: string): Font | null {
    const { ruler } = this
    const [, style, families] = STYLE.exec(name) as RegExpExecArray
    const css = (pixels: number): string => `${style}${pixels}px ${families}`
    // A canvas keeps its last font when it is given one that is not valid.
    ruler.font = '1px serif'
    const before = ruler.font
    ruler.font = css(MEASURED_PIXELS)
    if (ruler.font === before) return null
    return new Font(css, (text) => {
      ruler.font = css(MEASURED_PIXELS)
      return ruler.measureText(text).width / MEASURED_PIXELS
    })
  }

  fieldOf({ font, text, advance }: Glyph, grade: number): Field {
    const { pixels, margin } = GRADES[grade]
    const range = margin / (1 - INSIDE_SHARE)
    // TinySDF sizes its canvas for one character of `fontSize`. Words need more, so its font is set apart from that.
    const options = { fontSize: MAX_SIDE, buffer: margin, radius: range, cutoff: INSIDE_SHARE }
    const rasteriser = (this.rasterisers[grade] ??= new TinySDF(options) as Rasteriser)
    const texelsPerEm = Math.max(Math.min(pixels, Math.floor(MAX_SIDE / (advance + 0.5))), 1)
    // Hinting fits outlines to the pixels of one size, and these are shown at all sizes.
    rasteriser.ctx.textRendering = 'geometricPrecision'
    rasteriser.ctx.font = font.css(texelsPerEm)
    const { data, width, height, glyphLeft, glyphTop } = rasteriser.draw(text)
    const [left, top] = [glyphLeft - margin, -glyphTop - margin]
    return { data: new Uint8Array(data.buffer), width, height, left, top, texelsPerEm, range }
  }
}
