// What a game might do with the installed package. The results are left in the page for the test to read.
import { createWorld } from 'bitecs'
import { createRenderer } from 'relievo'
import { loadGltf } from 'relievo/gltf'
import { loadMeasuredBrdf } from 'relievo/measured'
import { createOverlay } from 'relievo/overlay'
import { drawSky } from './draw-sky.ts'

async function triangles(url: string): Promise<number> {
  return ((await loadGltf(url)).nodes[0].geometry?.indices?.length ?? 0) / 3
}

function inWorker(): Promise<unknown> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' })
  const canvas = document.body.appendChild(document.createElement('canvas')).transferControlToOffscreen()
  worker.postMessage(canvas, [canvas])
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data)
    worker.onerror = ({ message }) => reject(new Error(`The worker failed: ${message}`))
  })
}

async function tryAll(): Promise<object> {
  const elements = document.body.childElementCount
  createOverlay(createRenderer({ world: createWorld(), canvas: document.createElement('canvas'), size: [8, 8] }))
  return {
    overlay: document.body.childElementCount > elements,
    draco: await triangles('/draco.glb'),
    meshopt: await triangles('/meshopt.glb'),
    ktx2: (await loadGltf('/ktx2.gltf')).materials[0].baseColorTexture?.source.width,
    measured: await loadMeasuredBrdf('/ktx2.gltf').catch((error: Error) => error.message),
    page: await drawSky(document.createElement('canvas')),
    worker: await inWorker(),
  }
}

void tryAll()
  .catch((error: Error) => ({ failed: error.stack }))
  .then((results) => (document.body.dataset.results = JSON.stringify(results)))
