import { describe } from '../../../src/base/describe.ts'
import type { Context } from '../../../src/runtime/system.ts'
import { BrowserFonts, fontFaces } from './browser-fonts.ts'
import type { Font } from './font.ts'

/** A font that has come to remember more glyphs and pairs than this starts afresh, and so do more fonts than this. */
const MAX_REMEMBERED = 50_000
const MAX_FONTS = 256

/** Fonts by name. It forgets them all when a web font arrives, so that text drawn in a fallback is drawn again. */
export class FontLibrary {
  readonly browser = new BrowserFonts()

  private readonly fonts = new Map<string, Font | null>()
  private readonly faces = fontFaces()
  private faceCount = 0
  private loading = false

  constructor(private readonly context: Context) {}

  update(): void {
    const count = this.faces?.size ?? 0
    if (count !== this.faceCount || this.fonts.size > MAX_FONTS) this.fonts.clear()
    this.faceCount = count
  }

  /** Null for a name that CSS does not accept, which is reported. */
  fontOf(name: string, entity: number): Font | null {
    let font = this.fonts.get(name)
    if (font === undefined || (font && font.size > MAX_REMEMBERED))
      this.fonts.set(name, (font = this.browser.open(name)))
    if (font) return font
    this.context.problems.error(
      `Text on entity ${entity}: font must be CSS font families, after a style and a weight if wanted, such as ` +
        `'bold "Fira Sans", sans-serif' (got ${describe(name)}). It is not drawn.`,
    )
    return null
  }

  /** Call it after laying text out, since measuring is what makes the browser fetch a face. */
  awaitFaces(): void {
    const { faces } = this
    if (faces?.status !== 'loading') return
    this.context.unfinished(faces.ready)
    if (this.loading) return
    this.loading = true
    void faces.ready.then(() => {
      this.loading = false
      this.fonts.clear()
    })
  }
}
