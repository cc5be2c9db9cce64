import { addComponent, addEntity, createWorld, set, type World } from 'bitecs'
import { componentsOf, createRenderer, type Bounds, type Renderer, type Vec3 } from 'relievo'
import * as THREE from 'three'
import { DRACOLoader } from 'three/examples/jsm/loaders/DRACOLoader.js'
import { GLTFLoader } from 'three/examples/jsm/loaders/GLTFLoader.js'
import { KTX2Loader } from 'three/examples/jsm/loaders/KTX2Loader.js'
import { MeshoptDecoder } from 'three/examples/jsm/libs/meshopt_decoder.module.js'

export const KNIGHT = '/data/gltf/game/kaykit-adventurers/Knight.glb'
export const FOV_Y = 0.5
/** Linear. No model is this colour, so it tells the model's pixels from the rest. */
export const BACKDROP: Vec3 = [0.05, 0.06, 0.09]

/** Where a camera stands and what it sees. */
export interface Shot {
  position: Vec3
  lookAt: Vec3
  near: number
  far: number
}

/** Relievo with a camera and nothing else. */
export interface Stage {
  world: World
  canvas: HTMLCanvasElement
  renderer: Renderer
  camera: number
  aim(shot: Shot): void
}

/** The same in three.js, with its own glTF loader. */
export interface ThreeStage {
  renderer: THREE.WebGLRenderer
  scene: THREE.Scene
  camera: THREE.PerspectiveCamera
  loader: GLTFLoader
  aim(shot: Shot): void
}

/** From the front, a little to the right and above, with the whole box in view. */
export function shotOf({ min, max }: Bounds): Shot {
  const [low, high] = [new THREE.Vector3(...min), new THREE.Vector3(...max)]
  const center = low.clone().lerp(high, 0.5)
  const distance = (0.47 * low.distanceTo(high)) / Math.tan(FOV_Y / 2)
  const position = new THREE.Vector3(0.35, 0.3, 1).setLength(distance).add(center)
  return { position: position.toArray(), lookAt: center.toArray(), near: distance / 4, far: distance * 4 }
}

export function createStage(size: [number, number]): Stage {
  const world = createWorld()
  const { Transform, Camera } = componentsOf(world)
  const canvas = document.createElement('canvas')
  const camera = addEntity(world)
  addComponent(world, camera, set(Camera, { fovY: FOV_Y, clearColor: BACKDROP, antialias: false }))
  return {
    world,
    canvas,
    camera,
    renderer: createRenderer({ world, canvas, size }),
    aim({ position, lookAt, near, far }): void {
      addComponent(world, camera, set(Transform, { position, lookAt }))
      addComponent(world, camera, set(Camera, { near, far }))
    },
  }
}

export function createThreeStage([width, height]: [number, number]): ThreeStage {
  const renderer = new THREE.WebGLRenderer()
  renderer.setSize(width, height, false)
  renderer.toneMapping = THREE.NeutralToneMapping
  renderer.setClearColor(new THREE.Color(...BACKDROP))
  const camera = new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(FOV_Y), width / height)
  const libraries = '/node_modules/three/examples/jsm/libs'
  const ktx2 = new KTX2Loader().setTranscoderPath(`${libraries}/basis/`).detectSupport(renderer)
  // The lamp names its KTX2 images as plain sources, which GLTFLoader would hand to the browser.
  const loader = new GLTFLoader(new THREE.LoadingManager().addHandler(/\.ktx2$/, ktx2))
    .setMeshoptDecoder(MeshoptDecoder)
    .setDRACOLoader(new DRACOLoader().setDecoderPath(`${libraries}/draco/gltf/`))
    .setKTX2Loader(ktx2)
  return {
    renderer,
    scene: new THREE.Scene(),
    camera,
    loader,
    aim({ position, lookAt, near, far }): void {
      camera.position.set(...position)
      camera.lookAt(...lookAt)
      Object.assign(camera, { near, far }).updateProjectionMatrix()
    },
  }
}
