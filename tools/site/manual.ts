import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import { Marked } from 'marked'
import { tokensOf } from '../../examples/site/tokens.ts'
import { ROOT } from '../source-config.ts'
import { navigation } from './navigation.ts'

const read = (path: string): string => readFileSync(resolve(ROOT, path), 'utf8')
const list = (folder: string): string[] => readdirSync(resolve(ROOT, folder)).map((name) => `${folder}/${name}`)

/** Scrolls the list of pages to the one that is open. */
const SHOW_CURRENT = `const list = document.querySelector('.contents'), link = list.querySelector('[aria-current]')
list.scrollTo(link.offsetLeft - 48, link.offsetTop - list.clientHeight / 2)`

/** The README and docs/ as web pages. For each file's name within `manual/`, the function that makes it. */
export function manualFiles(): Map<string, () => string | Buffer> {
  const readme = read('README.md')
  // The README's table of contents gives the order.
  const rank = (path: string): number => readme.lastIndexOf(`(${path})`) + 1 || Infinity
  const docs = list('docs').filter((path) => path.endsWith('.md'))
  const pages = ['README.md', ...docs.sort((a, b) => rank(a) - rank(b) || 0)]
  return new Map<string, () => string | Buffer>([
    ['site.css', () => read('examples/site/site.css')],
    ...pages.map((path) => [addressOf(path) as string, () => pageOf(path, pages)] as const),
    ...list('docs/images').map((path) => [addressOf(path) as string, () => readFileSync(resolve(ROOT, path))] as const),
  ])
}

/** Where a file of the repository is found from a page of the manual, or null if the site does not have it. */
function addressOf(path: string): string | null {
  if (path === 'README.md') return 'index.html'
  if (path.startsWith('docs/')) return path.slice('docs/'.length).replace(/\.md$/, '.html')
  return existsSync(resolve(ROOT, path, 'index.html')) ? posix.join('..', path, '/') : null
}

function titleOf(path: string): string {
  return escaped(/^# (.*)/m.exec(read(path))?.[1] ?? path)
}

function pageOf(path: string, pages: readonly string[]): string {
  const contents = pages.map(
    (page) => `<a href="${addressOf(page)}"${page === path ? ' aria-current="page"' : ''}>${titleOf(page)}</a>`,
  )
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${titleOf(path)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="site.css">
${navigation('manual/index.html')}
<div class="columns">
<nav class="contents" aria-label="Pages">${contents.join('')}</nav>
<main class="prose">${htmlOf(path)}</main>
</div>
<script>${SHOW_CURRENT}</script>
</html>`
}

function htmlOf(path: string): string {
  const locate = (href: string): string | null => {
    if (/^(\w+:|#)/.test(href)) return href
    const [file, anchor] = href.split('#')
    const address = addressOf(posix.join(posix.dirname(path), file))
    return address && escaped(anchor ? `${address}#${anchor}` : address)
  }
  const marked = new Marked({
    renderer: {
      heading({ tokens, text, depth }): string {
        // GitHub's anchors, so that one link serves in both places.
        const id = text
          .toLowerCase()
          .replace(/[^\p{L}\d _-]/gu, '')
          .replaceAll(' ', '-')
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>`
      },
      table({ header, rows }): string {
        const titles = header.map(({ tokens }) => this.parser.parseInline(tokens))
        const columnOf = (i: number): string =>
          header[i].text && ` data-column="${escaped(header[i].text.replaceAll('`', ''))}"`
        const body = rows.map((row) =>
          row.map(({ tokens }, i) => `<td${columnOf(i)}>${this.parser.parseInline(tokens)}</td>`).join(''),
        )
        return `<table><thead><tr><th>${titles.join('<th>')}<tbody><tr>${body.join('<tr>')}</table>`
      },
      link({ href, tokens, text: source }): string {
        const address = locate(href)
        // A reader of the site knows a page by its title, not by its file.
        const isFileName = address && href.endsWith('.md') && source.endsWith('.md')
        const text = isFileName ? titleOf(posix.join(posix.dirname(path), href)) : this.parser.parseInline(tokens)
        return address ? `<a href="${address}">${text}</a>` : text
      },
      image: ({ href, text }) => `<img src="${locate(href)}" alt="${escaped(text)}">`,
      html: ({ text }) => escaped(text),
      code({ text, lang }): string {
        const tokens = lang === 'ts' || lang === 'js' ? tokensOf(text) : [{ text, kind: '' }]
        const spans = tokens.map(({ text, kind }) =>
          kind ? `<span class="${kind}">${escaped(text)}</span>` : escaped(text),
        )
        return `<pre>${spans.join('')}</pre>`
      },
    },
  })
  return marked.parse(read(path), { async: false })
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}
