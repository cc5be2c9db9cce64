import { resolve } from 'node:path'
import { ENTRY_POINTS } from '../entry-points.ts'
import { ROOT } from '../source-config.ts'

const LINKS = [
  ['manual/', 'Manual'],
  ['examples/gallery/', 'Examples'],
]

/** Writes the API reference to `folder`, from the entry points' types and comments. `siteRoot` is the way from there to the rest of the site. */
export async function writeReference(folder: string, siteRoot = '../'): Promise<void> {
  const { Application, JSX } = await import('typedoc')
  const app = await Application.bootstrap({
    name: 'Relievo API',
    entryPoints: ENTRY_POINTS.map(({ source }) => resolve(ROOT, source)),
    tsconfig: resolve(ROOT, 'tsconfig.build.json'),
    readme: resolve(ROOT, 'tools/site/reference.md'),
    customCss: resolve(ROOT, 'tools/site/reference.css'),
    navigation: { includeFolders: false },
    groupOrder: ['Functions', 'Variables', '*'],
    sortEntryPoints: false,
    favicon: resolve(ROOT, 'sample-game/ui/icon.svg'),
    skipErrorChecking: true,
    disableSources: true,
    excludePrivate: true,
    excludeExternals: true,
    hideGenerator: true,
    logLevel: 'Error',
  })
  // Dark like the rest of the site, unless the reader has chosen otherwise.
  const darken = JSX.createElement(JSX.Raw, { html: `localStorage['tsd-theme'] ??= 'dark'` })
  app.renderer.hooks.on('head.begin', () => JSX.createElement('script', null, darken))
  // TypeDoc's own option for links takes only absolute addresses.
  app.renderer.hooks.on('body.end', (context) => {
    const root = siteRoot.startsWith('/') ? siteRoot : context.relativeURL('index.html').replace('index.html', siteRoot)
    return JSX.createElement(
      'nav',
      { id: 'site' },
      LINKS.map(([folder, title]) => JSX.createElement('a', { href: root + folder }, title)),
    )
  })
  // TypeDoc names a module after its path. A game knows it by the name that it imports.
  app.converter.on('resolveBegin', ({ project }) => {
    for (const module of project.children ?? [])
      module.name = ENTRY_POINTS.find(({ name }) => name === module.name)?.specifier ?? module.name
  })
  const project = await app.convert()
  if (!project) throw new Error('TypeDoc could not read the entry points. Run `npm run typecheck` to see why.')
  await app.generateDocs(project, folder)
}
