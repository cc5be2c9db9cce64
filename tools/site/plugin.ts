import { resolve } from 'node:path'
import type { Plugin, ResolvedConfig } from 'vite'
import { manualFiles } from './manual.ts'
import { navigation } from './navigation.ts'
import { writeReference } from './reference.ts'

/** A build in this mode leaves out the API reference, which takes longer than all the rest. */
export const WITHOUT_REFERENCE = 'without-reference'

const TYPES: Record<string, string> = { html: 'text/html', css: 'text/css', jpg: 'image/jpeg', png: 'image/png' }

/** Adds the manual, the API reference and the links between the parts, to the dev server and to the built site. */
export function site(): Plugin {
  let config: ResolvedConfig
  return {
    name: 'relievo-site',
    configResolved: (resolved) => void (config = resolved),
    transformIndexHtml: (html, { path }) => html.replace('<nav id="site"></nav>', navigation(path.slice(1))),

    configureServer({ middlewares }): void {
      middlewares.use('/manual/', (request, response, next) => {
        const name = new URL(request.url ?? '/', 'file:').pathname.slice(1) || 'index.html'
        const make = manualFiles().get(name)
        if (make) response.setHeader('Content-Type', TYPES[name.split('.')[1]] ?? '').end(make())
        else next()
      })
      // It is written when it is first asked for, to where the server finds it like any other file.
      let written: Promise<void> | undefined
      middlewares.use('/api/', (_, response, next) => {
        written ??= writeReference(resolve(config.root, '.cache/api'), '/')
        written.then(() => response.writeHead(302, { Location: '/.cache/api/' }).end(), next)
      })
    },

    generateBundle(): void {
      for (const [name, make] of manualFiles())
        this.emitFile({ type: 'asset', fileName: `manual/${name}`, source: make() })
    },

    async writeBundle(): Promise<void> {
      if (config.mode !== WITHOUT_REFERENCE) await writeReference(resolve(config.root, config.build.outDir, 'api'))
    },
  }
}
