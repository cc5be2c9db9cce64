/** The parts of the site, by their folders. */
const PARTS = {
  'manual/': 'Manual',
  'examples/gallery/': 'Examples',
  'api/': 'API',
  'examples/viewer/': 'Viewer',
  '': 'Shade',
  'bench/': 'Benchmarks',
  'examples/device-check/': 'Device check',
}

/** The links to every part of the site, as HTML for the page at `path`, which is relative to the site's root. */
export function navigation(path: string): string {
  const root = '../'.repeat(path.split('/').length - 1)
  const links = Object.entries(PARTS).map(([folder, title]) => {
    const current = folder && path.startsWith(folder) ? ' aria-current="page"' : ''
    return `<a href="${root}${folder}"${current}>${title}</a>`
  })
  return `<nav id="site" aria-label="Site"><b>Relievo</b>${links.join('')}</nav>`
}
