import { execFile, spawn } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify, stripVTControlCharacters } from 'node:util'
import { WebIO } from '@gltf-transform/core'
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions'
import draco from 'draco3dgltf'
import { writeExr } from 'hdrify/dist/exr/writeExr.js'
import { MeshoptEncoder } from 'meshoptimizer/encoder'
import { MANIFEST } from '../../tools/entry-points.ts'
import { ROOT } from '../../tools/source-config.ts'
import { dataUri, gridDocument, textured } from '../gltf/files.ts'

// Under vitest NODE_ENV is 'test', which would make Vite's production build a development one.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|VITEST|GIT_|MODE$|DEV$|PROD$)/.test(name)),
)

/** Runs a command to its end. If it fails, the error holds all that it printed. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error })
  }
}

/** A repository of the source as it stands, committed or not, with nothing built or installed. */
export async function gitUrlOfSource(folder: string): Promise<string> {
  const made = /^(node_modules|dist|site|\.cache|\.git|bench.out)$/
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !made.test(relative(ROOT, path)) })
  await run(folder, 'git', 'init', '--quiet')
  await run(folder, 'git', 'add', '.')
  await run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Source',
  )
  return `git+${pathToFileURL(folder)}`
}

/** A Vite project that holds the README's example and test/package/game, with the package installed from `from`. */
export async function createProject(folder: string, from: string): Promise<void> {
  cpSync(join(ROOT, 'examples/readme'), folder, { recursive: true })
  cpSync(join(import.meta.dirname, 'game'), folder, { recursive: true })
  const { vite, typescript, bitecs } = MANIFEST.devDependencies
  const write = (name: string, json: object) => writeFileSync(join(folder, name), JSON.stringify(json))
  write('package.json', { private: true, type: 'module', dependencies: { vite, typescript, bitecs } })
  write('tsconfig.json', {
    compilerOptions: {
      target: 'ES2022',
      moduleResolution: 'Bundler',
      strict: true,
      noEmit: true,
      allowImportingTsExtensions: true,
      types: [],
    },
  })
  // Only to name the second page: the package itself needs no configuration.
  writeFileSync(
    join(folder, 'vite.config.js'),
    "export default { build: { rolldownOptions: { input: ['index.html', 'features.html'] } } }",
  )
  await writeAssets(join(folder, 'public'))
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', from)
}

async function writeAssets(folder: string): Promise<void> {
  mkdirSync(folder)
  await MeshoptEncoder.ready
  const encoders = { 'meshopt.encoder': MeshoptEncoder, 'draco3d.encoder': await draco.createEncoderModule() }
  for (const [name, extension] of Object.entries({ draco: KHRDracoMeshCompression, meshopt: EXTMeshoptCompression })) {
    const document = gridDocument(9)
    document.createExtension(extension).setRequired(true)
    const writer = new WebIO().registerExtensions([extension]).registerDependencies(encoders)
    writeFileSync(join(folder, `${name}.glb`), await writer.writeBinary(document))
  }
  const ktx2 = textured({ uri: dataUri(readFileSync(join(ROOT, 'test/gltf/fixtures/quarters-uastc.ktx2'))) })
  writeFileSync(join(folder, 'ktx2.gltf'), JSON.stringify(ktx2.json))
  writeFileSync(
    join(folder, 'grey.exr'),
    writeExr({ width: 1, height: 1, data: new Float32Array(4).fill(0.5), linearColorSpace: 'linear-rec709' }),
  )
}

/** Starts the project's own Vite on a free port. */
export function serve(folder: string, command: 'dev' | 'preview'): Promise<{ url: string; stop(): void }> {
  const vite = spawn(
    process.execPath,
    ['node_modules/vite/bin/vite.js', command, '--host', '127.0.0.1', '--port', '0'],
    { cwd: folder, env },
  )
  let printed = ''
  return new Promise((resolve, reject) => {
    const listen = (chunk: Buffer) => {
      printed += chunk
      const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(stripVTControlCharacters(printed))?.[0]
      if (url) resolve({ url, stop: () => vite.kill() })
    }
    vite.stdout.on('data', listen)
    vite.stderr.on('data', listen)
    vite.on('exit', () => reject(new Error(`Vite stopped:\n${printed}`)))
  })
}
