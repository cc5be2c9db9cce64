// The WebAssembly is part of this module, so a game's bundler has no file to find, copy or serve.
export { default as wasm } from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline'
