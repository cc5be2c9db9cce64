import { addComponent, addEntity, createWorld, set, type World } from 'bitecs'
import { box, componentsOf, createRenderer, standardMaterial, type Renderer } from 'relievo'
import * as THREE from 'three'
import type { Contender } from '../harness/index.ts'
import { threeGeometry, threeMaterial } from '../peers/three-assets.ts'

// Crowds of boxes, all in view and all bobbing and turning. The picture is small: only script time is of interest.

export interface Crowd {
  readonly entities: number
  readonly geometries: number
  readonly materials: number
}

export interface Side extends Contender {
  dispose(): void
}

const SIZE = [160, 90] as const
const EYE = [0, 90, 120] as const

function planOf({
  entities,
  geometries,
  materials,
}: Crowd): { x: number; z: number; geometry: number; material: number }[] {
  const side = Math.ceil(Math.sqrt(entities))
  // Each geometry meets many materials, so that few entities can share a draw.
  return Array.from({ length: entities }, (_, i) => ({
    x: 100 * ((i % side) / side - 0.5),
    z: 100 * (Math.floor(i / side) / side - 0.5),
    geometry: i % geometries,
    material: (i + 7 * Math.floor(i / geometries)) % materials,
  }))
}

function assetsOf({ entities, geometries, materials }: Crowd): {
  shapes: ReturnType<typeof box>[]
  looks: ReturnType<typeof standardMaterial>[]
} {
  const width = 50 / Math.sqrt(entities)
  return {
    shapes: Array.from({ length: geometries }, (_, i) =>
      box({ width, depth: width, height: width * (1 + i / geometries) }),
    ),
    looks: Array.from({ length: materials }, (_, i) => standardMaterial({ baseColor: [0.8, i / materials, 0.2] })),
  }
}

/** The motion comes from a table, so that neither side is timed on sines. */
const WAVE = Float64Array.from({ length: 1024 }, (_, i) => Math.sin((2 * Math.PI * i) / 1024))

export function ourCrowd(crowd: Crowd): Side & { world: World; renderer: Renderer; camera: number } {
  const world = createWorld()
  const { Transform, Mesh, Camera, DirectionalLight } = componentsOf(world)
  const { shapes, looks } = assetsOf(crowd)
  const entities = planOf(crowd).map(({ x, z, geometry, material }) =>
    addEntity(
      world,
      set(Transform, { position: [x, 0, z] }),
      set(Mesh, { geometry: shapes[geometry], material: looks[material] }),
    ),
  )
  const camera = addEntity(
    world,
    set(Transform, { position: EYE, lookAt: [0, 0, 0] }),
    set(Camera, { antialias: false, toneMapping: 'none' }),
  )
  addComponent(
    world,
    addEntity(world, set(Transform, { position: [1, 2, 1], lookAt: [0, 0, 0] })),
    set(DirectionalLight, { intensity: 3 }),
  )
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size: SIZE })
  const { y, qy, qw } = Transform
  const render = (frame: number): void => {
    for (let i = 0; i < entities.length; i++) {
      const e = entities[i]
      y[e] = qy[e] = WAVE[(i + frame) & 1023]
      qw[e] = WAVE[(i + frame + 256) & 1023]
    }
    renderer.render(1 / 60)
  }
  return { canvas, render, dispose: renderer.dispose, world, renderer, camera }
}

/** One `InstancedMesh`, filled in the way that three.js's own examples do; or else a `Mesh` each. */
export function threeCrowd(crowd: Crowd, instanced: boolean): Side {
  const { shapes, looks } = assetsOf(crowd)
  const geometries = shapes.map(threeGeometry)
  const materials = looks.map((look) => threeMaterial(look, shapes[0]))
  const plan = planOf(crowd)
  const renderer = new THREE.WebGLRenderer()
  renderer.setSize(...SIZE, false)
  const camera = new THREE.PerspectiveCamera(45, SIZE[0] / SIZE[1], 0.1, 1000)
  camera.position.set(...EYE)
  camera.lookAt(0, 0, 0)
  const sun = new THREE.DirectionalLight(0xffffff, 3)
  sun.position.set(1, 2, 1)
  const all = instanced ? new THREE.InstancedMesh(geometries[0], materials[0], plan.length) : null
  all?.instanceMatrix.setUsage(THREE.DynamicDrawUsage)
  const meshes = all
    ? []
    : plan.map(({ geometry, material }) => new THREE.Mesh(geometries[geometry], materials[material]))
  const scene = new THREE.Scene().add(sun, ...(all ? [all] : meshes))
  const stamp = new THREE.Object3D()

  const render = (frame: number): void => {
    for (let i = 0; i < plan.length; i++) {
      const object = all ? stamp : meshes[i]
      const sine = WAVE[(i + frame) & 1023]
      object.position.set(plan[i].x, sine, plan[i].z)
      object.quaternion.set(0, sine, 0, WAVE[(i + frame + 256) & 1023])
      if (!all) continue
      stamp.updateMatrix()
      all.setMatrixAt(i, stamp.matrix)
    }
    if (all) all.instanceMatrix.needsUpdate = true
    renderer.render(scene, camera)
  }
  return { canvas: renderer.domElement, render, dispose: () => (renderer.dispose(), renderer.forceContextLoss()) }
}
