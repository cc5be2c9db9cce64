import { addComponent, addEntity, set } from 'bitecs'
import { box, componentsOf, createTexture, loadLut, standardMaterial } from 'relievo'
import { bytesOf, cubeRows, cubeText } from './cube-text.ts'

/** A black box at z = 2, with a blue decal and a red outline. The camera's table turns blue into green. */
export async function addEveryFinish(world) {
  const components = componentsOf(world)
  const add = (fields) => {
    const e = addEntity(world)
    for (const [name, values] of Object.entries(fields)) addComponent(world, e, set(components[name], values))
    return e
  }
  const lut = await loadLut(
    bytesOf(
      cubeText(
        ['LUT_3D_SIZE 2'],
        cubeRows(2, ([r, g, b]) => [r, b, g]),
      ),
    ),
  )
  const material = standardMaterial({ unlit: true, baseColor: [0, 0, 0] })
  const texture = createTexture({ width: 1, height: 1, data: Uint8Array.of(0, 0, 255, 255) })
  const position = [0, 0, 2]
  return {
    decal: add({ Transform: { position, scale: 0.25 }, Decal: { texture } }),
    box: add({
      Transform: { position, scale: [0.4, 0.4, 0.01] },
      Mesh: { geometry: box(), material },
      Outline: { color: [1, 0, 0] },
    }),
    camera: add({ Transform: { position: [0, 0, 6] }, Camera: { toneMapping: 'none' }, ColorGrading: { lut } }),
  }
}
