import { addComponent, addEntity, createWorld, removeEntity, set, type World } from 'bitecs'
import { componentsOf } from 'relievo'
import { loadGltf, spawnGltf, type Gltf } from 'relievo/gltf'
import * as THREE from 'three'
import { clone } from 'three/examples/jsm/utils/SkeletonUtils.js'
import { canMeasureHeap, garbageOf } from '../harness/heap.ts'
import { canvasPixels, formatTiming, race, sideBySide, summarise, type Bench } from '../harness/index.ts'
import { createStage, createThreeStage, KNIGHT, type Shot } from './stage.ts'

export const KNIGHTS = 200
const COLUMNS = 20
const CLIP = 'Running_A'
export const DT = 1 / 60
export const SIZE: [number, number] = [640, 360]
export const SHOT: Shot = { position: [0, 26, 50], lookAt: [0, 0, 0], near: 1, far: 200 }
export const SUN = [3, 8, 6] as const

/** Where knight `i` stands, and its share of the way through the clip. No two shares are alike. */
export function placeOf(i: number): [x: number, z: number, share: number] {
  return [2 * ((i % COLUMNS) - 9.5), 3 * (Math.floor(i / COLUMNS) - 4.5), (i * 0.618034) % 1]
}

function addKnight(world: World, model: Gltf, i: number): number {
  const { Transform, Animator } = componentsOf(world)
  const [x, z, share] = placeOf(i)
  const root = spawnGltf(world, model)
  const duration = model.clips.find(({ name }) => name === CLIP)?.duration ?? 0
  addComponent(world, root, set(Transform, { position: [x, 0, z] }))
  addComponent(world, root, set(Animator, { clip: CLIP, time: share * duration }))
  return root
}

/** Cloning gives each of a knight's six skinned meshes a skeleton of its own, which would be six times the work. */
export function cloneKnight(original: THREE.Object3D): THREE.Object3D {
  const knight = clone(original)
  let skeleton: THREE.Skeleton | undefined
  knight.traverse((object) => {
    if (object instanceof THREE.SkinnedMesh) object.skeleton = skeleton ??= object.skeleton
  })
  return knight
}

/** Running knights under one sun, in both engines. */
export async function raceCrowd(bench: Bench): Promise<void> {
  const model = await loadGltf(KNIGHT)
  const { world, canvas, renderer, camera, aim } = createStage(SIZE)
  const { Transform, DirectionalLight } = componentsOf(world)
  const sun = addEntity(world)
  addComponent(world, sun, set(Transform, { position: SUN, lookAt: [0, 0, 0] }))
  addComponent(world, sun, set(DirectionalLight, { intensity: 3 }))
  aim(SHOT)
  addKnight(world, model, 0)
  await renderer.ready()
  renderer.render(0)
  const drawsForOne = renderer.stats.drawCalls
  for (let i = 1; i < KNIGHTS; i++) addKnight(world, model, i)

  const peer = createThreeStage(SIZE)
  const { scene: original, animations } = await peer.loader.loadAsync(KNIGHT)
  const clip = THREE.AnimationClip.findByName(animations, CLIP) as THREE.AnimationClip
  const mixers = Array.from({ length: KNIGHTS }, (_, i) => {
    const [x, z, share] = placeOf(i)
    const knight = cloneKnight(original)
    knight.position.set(x, 0, z)
    peer.scene.add(knight)
    const mixer = new THREE.AnimationMixer(knight)
    mixer.clipAction(clip).play().time = share * clip.duration
    return mixer
  })
  const light = new THREE.DirectionalLight(0xffffff, 3)
  light.position.set(...SUN)
  peer.scene.add(light)
  peer.aim(SHOT)
  const drawPeer = (): void => {
    for (const mixer of mixers) mixer.update(DT)
    peer.renderer.render(peer.scene, peer.camera)
  }

  const { ours, theirs } = await race(
    {
      ours: { canvas, render: () => renderer.render(DT) },
      theirs: { canvas: peer.renderer.domElement, render: drawPeer },
    },
    { warmUp: bench.option('warmUp', 8), rounds: bench.option('rounds', 11) },
  )
  bench.table(`${KNIGHTS} running knights`, [
    {
      engine: 'Relievo',
      'draw calls for one': drawsForOne,
      'draw calls': renderer.stats.drawCalls,
      'script, ms': formatTiming(ours.script),
      'frame, ms': formatTiming(ours),
    },
    {
      engine: 'three.js',
      'draw calls for one': peer.renderer.info.render.calls / KNIGHTS,
      'draw calls': peer.renderer.info.render.calls,
      'script, ms': formatTiming(theirs.script),
      'frame, ms': formatTiming(theirs),
    },
  ])
  const ratio = (a: number, b: number): string => `${(a / b).toFixed(2)}×`
  bench.note(
    `Script time ${ratio(ours.script.median, theirs.script.median)}, frame time ${ratio(ours.median, theirs.median)}.`,
  )

  renderer.render(DT)
  const picture = renderer.readPixels()
  drawPeer()
  await bench.picture('crowd', sideBySide({ Relievo: picture, 'three.js': canvasPixels(peer.renderer.domElement) }))

  // On no layer the knights are posed but not drawn, and frames are quick enough to run by the thousand.
  componentsOf(world).Camera.layers[camera] = 0
  const garbage = canMeasureHeap
    ? garbageOf(
        canvas,
        () => {},
        () => renderer.render(DT),
        2000,
      )
    : undefined
  const passes = renderer.stats.passes.slice(0, 4).map(({ name, cpuMs }) => `${name} ${cpuMs.toFixed(2)} ms`)
  bench.note(
    `Posed but not drawn, a frame leaves ${garbage ?? 'an unknown number of'} bytes of garbage. Script: ${passes.join(', ')}.`,
  )
  renderer.dispose()
}

/** The time to add and remove many copies of a model. */
export async function timeSpawning(bench: Bench): Promise<void> {
  const [chest, knight] = await Promise.all([loadGltf('/data/gltf/game/kaykit-dungeon/chest.glb'), loadGltf(KNIGHT)])
  const cases = [
    [chest, 1000],
    [chest, 10_000],
    [knight, KNIGHTS],
  ] as const
  const rows = cases.map(([model, copies]) => {
    const [spawning, removing]: number[][] = [[], []]
    for (let round = 0; round < 5; round++) {
      const world = createWorld()
      const start = performance.now()
      const roots = Array.from({ length: copies }, () => spawnGltf(world, model))
      const spawned = performance.now()
      for (const root of roots) removeEntity(world, root)
      removing.push(performance.now() - spawned)
      spawning.push(spawned - start)
    }
    return {
      model: model.name.split('/').at(-1) ?? '',
      copies,
      entities: copies * (1 + model.scenes[model.scene].nodes.length),
      'spawn, ms': formatTiming(summarise(spawning)),
      'remove, ms': formatTiming(summarise(removing)),
    }
  })
  bench.table('Spawning and removing', rows)
}
