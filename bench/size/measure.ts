import { relative, resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build, minify, type Rolldown } from 'vite'
import { ROOT, sourceConfig } from '../../tools/source-config.ts'

export interface Size {
  minified: number
  gzipped: number
}

export interface BundleSize extends Size {
  /** Each folder's or package's share of the gzipped size, in proportion to what it takes up compressed alone. */
  parts: Map<string, number>
  /** The chunks that load at once. Each is compressed on its own, as a server would. */
  eager: Map<string, Size>
  /** The chunks that load on demand, by their main module. */
  lazy: Map<string, Size>
}

/** What a game's production build holds if it uses every export of `sources`: the code and all its dependencies. */
export async function measure(...sources: string[]): Promise<BundleSize> {
  const entry = '\0size-entry'
  const code = sources.map((source) => `export * from ${JSON.stringify(resolve(ROOT, source))}`)
  const config = sourceConfig()
  const { output } = (await build({
    ...config,
    configFile: false,
    root: ROOT,
    logLevel: 'error',
    publicDir: false,
    plugins: [
      config.plugins,
      {
        name: 'size-entry',
        resolveId: (id) => (id === entry ? id : null),
        load: (id) => (id === entry ? code.join('\n') : null),
      },
    ],
    build: {
      write: false,
      reportCompressedSize: false,
      rolldownOptions: { input: entry, preserveEntrySignatures: 'allow-extension' },
    },
  })) as Rolldown.RolldownOutput

  const chunks = output.filter((file) => file.type === 'chunk')
  const eager = new Set(chunks.filter((chunk) => chunk.isEntry))
  for (const { imports } of eager) for (const chunk of chunks) if (imports.includes(chunk.fileName)) eager.add(chunk)
  const total = sizeOf([...eager].map((chunk) => chunk.code))

  const texts = new Map<string, string>()
  for (const chunk of eager) {
    for (const [id, module] of Object.entries(chunk.modules))
      texts.set(partOf(id), `${texts.get(partOf(id)) ?? ''}\n${module.code ?? ''}`)
  }
  const alone = await Promise.all(
    [...texts].map(
      async ([part, text]) =>
        [
          part,
          gzipSync((await minify('part.js', text, { mangle: { toplevel: true }, compress: false })).code).length,
        ] as const,
    ),
  )
  const sum = alone.reduce((bytes, [, size]) => bytes + size, 0)
  return {
    ...total,
    eager: new Map([...eager].map((chunk) => [chunk.fileName, sizeOf([chunk.code])])),
    parts: new Map(alone.sort((a, b) => b[1] - a[1]).map(([part, size]) => [part, (size / sum) * total.gzipped])),
    lazy: new Map(chunks.filter((chunk) => !eager.has(chunk)).map((chunk) => [nameOf(chunk), sizeOf([chunk.code])])),
  }
}

function sizeOf(files: string[]): Size {
  return {
    minified: files.reduce((bytes, file) => bytes + Buffer.byteLength(file), 0),
    gzipped: files.reduce((bytes, file) => bytes + gzipSync(file, { level: 9 }).length, 0),
  }
}

/** A package's name, or a folder of the source. A pass's shaders count with the pass. */
function partOf(id: string): string {
  const dependency = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(id)
  if (dependency) return dependency[1]
  if (id.startsWith('\0')) return "the bundler's helpers"
  const path = relative(ROOT, id)
    .replaceAll('\\', '/')
    .replace(/^shaders\/(?!common|mesh)/, 'systems/')
  return path.split('/').slice(0, -1).slice(0, 3).join('/')
}

function nameOf({ name, facadeModuleId }: Rolldown.OutputChunk): string {
  return facadeModuleId?.endsWith('index.ts') ? partOf(facadeModuleId) : name
}
