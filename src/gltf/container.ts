import type { GLTF } from '@gltf-transform/core'
import { decodeText } from '../assets/read-source.ts'
import { describe, messageOf } from '../base/describe.ts'

/** A file's description of its contents, and the binary chunk if it is a .glb. */
export interface Container {
  json: GLTF.IGLTF
  binary: Uint8Array<ArrayBuffer> | null
}

const GLB_MAGIC = 0x46546c67
const JSON_CHUNK = 0x4e4f534a
const BINARY_CHUNK = 0x004e4942
const HEADER_BYTES = 12
const CHUNK_HEADER_BYTES = 8

/** Openings of the files that are most often mistaken for glTF. */
const OTHER_FORMATS: [opening: string, advice: string][] = [
  ['version https://git-lfs', 'a Git LFS pointer, not the model. Run `git lfs pull`'],
  ['PK\x03\x04', 'a zip archive. Unpack it'],
  ['Kaydara FBX', 'an FBX file. Export it as glTF 2.0'],
  ['BLENDER', 'a Blender file. Export it as glTF 2.0'],
]

/** Tells .glb from .gltf by the bytes, whatever the file is called. */
export function openContainer(bytes: Uint8Array<ArrayBuffer>, warn: (problem: string) => void): Container {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const binary = bytes.length >= 4 && view.getUint32(0, true) === GLB_MAGIC
  const [text, chunk] = binary ? chunksOf(bytes, view) : [bytes, null]
  const json = parseJson(text, warn)
  checkVersion(json)
  return { json, binary: chunk }
}

function chunksOf(bytes: Uint8Array<ArrayBuffer>, view: DataView): [json: Uint8Array, binary: Container['binary']] {
  const need = (length: number): void => {
    if (length > bytes.length) throw new Error(`the file is cut off: it has ${bytes.length} of ${length} bytes.`)
  }
  need(HEADER_BYTES)
  const version = view.getUint32(4, true)
  if (version !== 2) throw wrongVersion(`${version}.0`)
  const length = view.getUint32(8, true)
  need(length)

  const chunks = new Map<number, Uint8Array<ArrayBuffer>>()
  for (let start = HEADER_BYTES + CHUNK_HEADER_BYTES; start <= length; start += CHUNK_HEADER_BYTES) {
    const end = start + view.getUint32(start - 8, true)
    const type = view.getUint32(start - 4, true)
    need(end)
    if ((type === JSON_CHUNK || type === BINARY_CHUNK) && !chunks.has(type))
      chunks.set(type, bytes.subarray(start, end))
    start = end
  }
  const json = chunks.get(JSON_CHUNK)
  if (!json) throw new Error('the file is damaged: it has no JSON chunk.')
  return [json, chunks.get(BINARY_CHUNK) ?? null]
}

function parseJson(bytes: Uint8Array, warn: (problem: string) => void): GLTF.IGLTF {
  const opening = decodeText(bytes.slice(0, 64))
  const other = OTHER_FORMATS.find(([start]) => opening.startsWith(start))
  if (other) throw new Error(`this is ${other[1]}.`)
  if (!/^\s*(\{|$)/.test(opening)) throw new Error('this is not a glTF file: it is neither a .glb nor a JSON object.')
  const text = decodeText(bytes)
  const garbled = text.includes('\ufffd') ? 'Some of its text is not UTF-8: save it in that encoding.' : ''
  if (garbled) warn(`names in it may be garbled. ${garbled}`)
  // Some exporters pad with zeros where the format asks for spaces.
  let end = text.length
  while (end > 0 && text.charCodeAt(end - 1) <= 32) end--
  try {
    return JSON.parse(text.slice(0, end)) as GLTF.IGLTF
  } catch (error) {
    throw new Error(`its JSON is cut off or damaged (${messageOf(error)}). ${garbled}`.trim(), { cause: error })
  }
}

function checkVersion(json: GLTF.IGLTF | null): void {
  const version: unknown = json?.asset?.version
  if (!json || version === undefined) {
    // In 1.0 `asset` was optional, and what are lists now were dictionaries.
    if (json?.meshes && !Array.isArray(json.meshes)) throw wrongVersion('1.0')
    throw new Error('this is not a glTF file: its JSON has no asset.version.')
  }
  if (!/^2(\.\d+)*$/.test(String(version))) throw wrongVersion(version)
  if (Number(json.asset.minVersion ?? 2) > 2) throw wrongVersion(json.asset.minVersion)
  // Later minor versions only add to 2.0.
  json.asset.version = '2.0'
}

function wrongVersion(version: unknown): Error {
  const shown = /^[\d.]{1,8}$/.test(String(version)) ? String(version) : describe(version)
  return new Error(`this is a glTF ${shown} file, and only glTF 2.0 is supported. Export it again as 2.0.`)
}
