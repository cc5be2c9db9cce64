import {
  box,
  carPaintBrdf,
  createTexture,
  plane,
  proceduralSky,
  radianceMaterial,
  sphere,
  standardMaterial,
  torusKnot,
} from 'relievo'

const CHECKS = {
  width: 2,
  height: 2,
  data: Uint8Array.of(230, 200, 160, 255, 90, 90, 120, 255, 90, 90, 120, 255, 230, 200, 160, 255),
}

/** A small scene that needs every pass, about `origin`. Its assets are new with each call. */
export function addFullScene(stage, [x, y, z] = [0, 0, 0]) {
  const at = (dx, dy, dz) => [x + dx, y + dy, z + dz]
  const mesh = (geometry, material, position) => stage.add({ Transform: { position }, Mesh: { geometry, material } })
  const baseColorTexture = createTexture({ ...CHECKS }, { scale: [3, 3], filter: 'nearest' })
  mesh(plane({ width: 8, depth: 8 }), standardMaterial({ baseColorTexture, roughness: 0.8 }), at(0, 0, 0))
  mesh(torusKnot({ segments: 40, sides: 6 }), standardMaterial({ baseColor: [0.2, 0.6, 0.3] }), at(0, 0.8, -1))
  mesh(sphere({ segments: 16 }), radianceMaterial({ brdf: carPaintBrdf() }), at(1, 0.5, 0))
  mesh(box({ depth: 0.1 }), standardMaterial({ baseColor: [0.2, 0.4, 1, 0.4], alphaMode: 'blend' }), at(0, 0.5, 1))
  return {
    crate: mesh(box(), standardMaterial({ baseColor: [0.8, 0.3, 0.2] }), at(-1, 0.5, 0)),
    sky: stage.add({ Environment: { map: proceduralSky() } }),
    sun: stage.add({
      Transform: { position: at(3, 4, 2), lookAt: at(0, 0, 0) },
      DirectionalLight: { intensity: 3 },
      Shadow: { resolution: 256 },
    }),
    lamp: stage.add({ Transform: { position: at(0, 1.5, 1.5) }, PointLight: { intensity: 2, range: 4 } }),
    camera: stage.add({
      Transform: { position: at(0, 2.5, 4.5), lookAt: at(0, 0.3, 0) },
      Camera: { far: 30 },
      AmbientOcclusion: {},
      Bloom: {},
    }),
  }
}
