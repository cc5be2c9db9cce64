import wasm from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline'
// @ts-expect-error The package has no types. Despite its name, this build runs in browsers too.
import createDecoder from 'draco3dgltf/draco_decoder_gltf_nodejs.js'
import { bytesOfDataUri } from '../data-uri.ts'

/** The WebAssembly is part of this module, so a game's bundler has no file to find, copy or serve. */
export function start(): Promise<unknown> {
  return (createDecoder as (options: object) => Promise<unknown>)({ wasmBinary: bytesOfDataUri(wasm) })
}
