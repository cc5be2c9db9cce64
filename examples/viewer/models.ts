import type { LoadOptions } from 'relievo'
import type { Gltf } from 'relievo/gltf'
import type { FileSet } from './files.ts'
import { showMessage } from './status.ts'
import type { Viewer } from './viewer.ts'
import { counted, listOf } from './wording.ts'

export const MODEL = /\.(glb|gltf|vrm)$/i

/** A model that was opened, with the files that came with it or after it. It is read when it is first shown. */
export class ModelFiles {
  /** The names of the buffers and textures that it refers to. They are known once it has been tried. */
  private sideFiles: string[] = []
  private model: Gltf | null = null

  constructor(
    readonly name: string,
    private readonly main: File,
    private readonly files: FileSet,
  ) {}

  /** The side files that have not come yet. */
  get lacking(): string[] {
    if (this.model) return []
    const present = new Set([...this.files.values()].map(({ name }) => comparable(name)))
    return this.sideFiles.filter((name) => !present.has(comparable(name)))
  }

  uses(file: File): boolean {
    return this.sideFiles.some((name) => comparable(name) === comparable(file.name))
  }

  /** Takes the files that it refers to, in place of any that it has of the same names. */
  supply(files: FileSet): void {
    const wanted = [...files].filter(([, file]) => this.uses(file))
    const names = new Set(wanted.map(([, file]) => comparable(file.name)))
    for (const [path, file] of this.files) if (names.has(comparable(file.name))) this.files.delete(path)
    for (const [path, file] of wanted) this.files.set(path, file)
    this.model = null
  }

  /** Adds it to the scenes that the panel offers. */
  offer(viewer: Viewer): void {
    viewer.scenes.set(this.name, (_, options) => this.show(viewer, options))
  }

  /** Puts it on the stage, and says so. If it throws, the stage is as it was. */
  async show(viewer: Viewer, options: LoadOptions): Promise<string> {
    const { nodesOf, spawnGltf } = await import('relievo/gltf')
    viewer.lastModel = this
    const model = (this.model ??= await this.load(options))
    const meshes = model.scenes[model.scene]?.nodes.filter((node) => model.nodes[node].geometry).length
    if (!meshes) {
      const holds = model.clips.length > 0 ? 'It holds only animation.' : 'Export it again with its meshes selected.'
      throw new Error(`${this.main.name}: there is no mesh in it, so the scene stays. ${holds}`)
    }
    const { world, components } = viewer.stage
    const root = spawnGltf(world, model)
    const paintable = nodesOf(world, root).filter((entity) => components.Mesh.geometry[entity])
    const { bounds, clips, variants } = model
    viewer.show({ name: this.name, root, bounds, clips, variants, paintable })
    viewer.lastModel = this
    this.offer(viewer)

    const size = bounds.max.map((high, axis) => Number((high - bounds.min[axis]).toPrecision(3))).join(' × ')
    const extras = [
      clips.length && counted(clips.length, 'clip'),
      variants.length && counted(variants.length, 'variant'),
    ]
    return `Opened ${this.name}: ${[`${size} m`, counted(meshes, 'part'), ...extras].filter(Boolean).join(', ')}.`
  }

  private async load(options: LoadOptions): Promise<Gltf> {
    const { loadGltf } = await import('relievo/gltf')
    this.sideFiles = await sideFilesOf(this.main)
    const files = [...this.files]
      .filter(([, file]) => file === this.main || !MODEL.test(file.name))
      // Dropped files come without the path by which a model refers to them.
      .map(([path, file]) => Object.defineProperty(file, 'webkitRelativePath', { value: path, configurable: true }))
    try {
      return await loadGltf(files, { ...options, onWarning: (message) => showMessage(message, 'warning') })
    } catch (cause) {
      const { lacking } = this
      if (!lacking.some((name) => String(cause).includes(name))) throw cause
      const them = lacking.length > 1 ? 'them, or their folder,' : 'it'
      throw new Error(`${this.main.name} needs ${listOf(lacking)}. Drop ${them} here, and it will open.`, { cause })
    }
  }
}

/** File systems differ in case, and in how they spell accents. */
function comparable(name: string): string {
  return name.normalize('NFC').toLowerCase()
}

/** The names of the files that a model refers to. `loadGltf` explains whatever is wrong with one that cannot be read. */
async function sideFilesOf(model: File): Promise<string[]> {
  try {
    const header = new DataView(await model.slice(0, 20).arrayBuffer())
    const isBinary = header.getUint32(0) === 0x676c5446
    const text = await (isBinary ? model.slice(20, 20 + header.getUint32(12, true)) : model).text()
    const { buffers = [], images = [] } = JSON.parse(text) as Record<string, { uri?: string }[] | undefined>
    const uris = [...buffers, ...images].flatMap(({ uri }) => (uri && !/^data:/i.test(uri) ? [uri] : []))
    return [...new Set(uris.map((uri) => uri.replace(/(%[\da-f]{2})+/gi, decodeURIComponent).replace(/.*[/\\]/, '')))]
  } catch {
    return []
  }
}
