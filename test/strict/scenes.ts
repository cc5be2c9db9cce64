import { box, createTexture, matcap, radianceMaterial, sphere, standardMaterial } from 'relievo'
import { addFullScene } from '../support/full-scene.ts'

export const texel = (...bytes) => createTexture({ width: 1, height: 1, data: Uint8Array.from(bytes) })

/** The full scene, and what else has shaders of its own: cut-outs, a matcap, exact edges and a lamp's soft shadow. */
export function addRichScene(stage) {
  const scene = addFullScene(stage)
  const cutOut = { alphaMode: 'mask', baseColorTexture: texel(90, 200, 90, 255) }
  const mesh = (geometry, material, position) =>
    stage.add({ Transform: { position, scale: 0.5 }, Mesh: { geometry, material } })
  mesh(box(), standardMaterial({ ...cutOut, normalTexture: texel(128, 128, 255, 255) }), [-1.2, 0.25, 1.2])
  mesh(sphere({ segments: 8 }), radianceMaterial({ ...cutOut, brdf: matcap(texel(200, 99, 99, 255)) }), [1.2, 0.3, 1.2])
  stage.put(scene.sun, { Shadow: { edges: 'exact' } })
  stage.put(scene.lamp, { Shadow: { resolution: 64, softness: 0.1 } })
  return scene
}
