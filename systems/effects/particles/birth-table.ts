import { grown } from '../../../src/base/grow.ts'
import { TableTexture } from '../table.ts'
import { PAGE_FLOATS, type Pages } from './pages.ts'

const PAGE_TEXELS = PAGE_FLOATS / 4

/** The GPU's copy of the pages. A particle never changes once it is born, so only pages with new ones are uploaded. */
export class BirthTable extends TableTexture {
  private pages: Pages | null = null
  private revisions = new Uint32Array(0)

  update(pages: Pages): void {
    const { all, data } = pages
    const revisions = (this.revisions = grown(this.revisions, all.length))
    if (this.fit(PAGE_TEXELS * all.length) || pages !== this.pages) revisions.fill(0)
    this.pages = pages
    for (let first = 0, end = 0; first < all.length; first = ++end) {
      for (; end < all.length && revisions[end] !== all[end].revision; end++) revisions[end] = all[end].revision
      this.write(data, PAGE_TEXELS * first, PAGE_TEXELS * end)
    }
  }
}
