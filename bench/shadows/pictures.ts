import { addComponent, removeComponent, set } from 'bitecs'
import { box, componentsOf, createRenderer, plane, standardMaterial, type Pixels, type ShadowFields } from 'relievo'
import { sideBySide, type Bench } from '../harness/index.ts'
import { threePeer } from '../peers/three.ts'
import { addMesh, aimSun, emptyScene, type BenchScene } from '../scenes/scene.ts'
import { shapes } from '../scenes/shapes.ts'
import { addSky } from '../scenes/sky.ts'
import { fit } from './three-shadows.ts'

const SIZE: [number, number] = [420, 260]
const COARSE = { resolution: 256, cascades: 1 }

/** Draws the pictures of docs/shadows.md. */
export async function drawPictures(bench: Bench): Promise<void> {
  const scene = shapes()
  const { world, camera } = scene
  const { Transform, Shadow } = componentsOf(world)
  addSky(scene)
  aimSun(scene, 30, 120)
  addComponent(world, camera, set(Transform, { position: [3.2, 3.2, 5.6], lookAt: [0.6, 0.2, 1.2] }))
  addComponent(world, scene.sun, set(Shadow, COARSE))
  const theirs = {
    'three.js, no bias': drawThree(scene, 0, 0),
    'three.js, enough bias for no acne': drawThree(scene, -0.004, 0.1),
  }
  const [filtered, exact, ...soft] = await drawOurs(scene, [
    COARSE,
    { ...COARSE, edges: 'exact' },
    { softness: 0.02 },
    { softness: 0.1 },
  ])
  await bench.picture('shadow-edges', sideBySide({ ...theirs, Relievo: filtered, "Relievo, edges: 'exact'": exact }, 2))
  await bench.picture('shadow-softness', sideBySide({ 'softness: 0.02': soft[0], 'softness: 0.1': soft[1] }))

  const street = avenue()
  const [plain] = await drawOurs(street, [{}])
  componentsOf(street.world).Camera.debugView[street.camera] = 'cascades'
  const [tinted] = await drawOurs(street, [{}])
  await bench.picture(
    'shadow-cascades',
    sideBySide({ 'A 600 m avenue, at the defaults': plain, "debugView: 'cascades'": tinted }),
  )
}

function avenue(): BenchScene {
  const scene = emptyScene({ eye: [1, 3, 0], focus: [0, 0, -14], lamp: [0, 5, 0] })
  const [pillar, material] = [
    box({ width: 0.6, height: 5, depth: 0.6 }),
    standardMaterial({ baseColor: [0.6, 0.55, 0.5] }),
  ]
  addMesh(scene.world, { geometry: plane({ width: 1200, depth: 1200 }), material })
  for (let z = 2; z < 600; z += 4) {
    for (const x of [-40, -4, 4, 40]) addMesh(scene.world, { geometry: pillar, material }, { position: [x, 2.5, -z] })
  }
  componentsOf(scene.world).Camera.far[scene.camera] = 1000
  addSky(scene)
  return scene
}

async function drawOurs({ world, sun }: BenchScene, settings: Partial<ShadowFields>[]): Promise<Pixels[]> {
  const { Shadow } = componentsOf(world)
  const renderer = createRenderer({ world, canvas: document.createElement('canvas'), size: SIZE })
  const pictures: Pixels[] = []
  for (const fields of settings) {
    removeComponent(world, sun, Shadow)
    addComponent(world, sun, set(Shadow, fields))
    await renderer.ready()
    pictures.push(renderer.readPixels())
  }
  renderer.dispose()
  return pictures
}

function drawThree(scene: BenchScene, bias: number, normalBias: number): Pixels {
  const peer = threePeer(scene, { size: SIZE, instancing: false })
  fit(peer, scene.sun, scene.focus)
  for (const { shadow } of peer.lights.values()) Object.assign(shadow, { bias, normalBias })
  peer.render()
  const pixels = peer.readPixels()
  peer.dispose()
  return pixels
}
