import { resolve } from 'node:path'
import { ENTRY_POINTS } from '../entry-points.ts'
import { ROOT } from '../source-config.ts'

/** Writes the API reference to `folder`, from the entry points' types and comments. */
export async function writeReference(folder: string): Promise<void> {
  const { Application } = await import('typedoc')
  const app = await Application.bootstrap({
    name: 'Relievo API',
    entryPoints: ENTRY_POINTS.map(({ source }) => resolve(ROOT, source)),
    tsconfig: resolve(ROOT, 'tsconfig.build.json'),
    readme: 'none',
    favicon: resolve(ROOT, 'sample-game/ui/icon.svg'),
    skipErrorChecking: true,
    disableSources: true,
    excludePrivate: true,
    excludeExternals: true,
    hideGenerator: true,
    logLevel: 'Error',
  })
  const project = await app.convert()
  if (!project) throw new Error('TypeDoc could not read the entry points. Run `npm run typecheck` to see why.')
  // TypeDoc names a module after its path. A game knows it by the name that it imports.
  for (const module of project.children ?? [])
    module.name = ENTRY_POINTS.find(({ name }) => name === module.name)?.specifier ?? module.name
  await app.generateDocs(project, folder)
}
