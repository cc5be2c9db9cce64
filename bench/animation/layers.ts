import { addComponent, addEntity, set } from 'bitecs'
import { componentsOf, playClip } from 'relievo'
import { loadGltf, spawnGltf } from 'relievo/gltf'
import * as THREE from 'three'
import { cloneKnight, DT, KNIGHTS, placeOf, SHOT, SIZE, SUN } from '../gltf/crowd.ts'
import { createStage, createThreeStage, KNIGHT } from '../gltf/stage.ts'
import { canvasPixels, formatTiming, race, sideBySide, type Bench } from '../harness/index.ts'

const RUN = 'Running_A'
const SWING = '1H_Melee_Attack_Chop'
const MASK = 'spine'

/** Knights that run and swing at once, in both engines. three.js has no masks, so its clips are cut in two beforehand. */
export async function raceLayers(bench: Bench): Promise<void> {
  const { world, canvas, renderer, aim } = createStage(SIZE)
  const { Transform, DirectionalLight } = componentsOf(world)
  const sun = addEntity(world)
  addComponent(world, sun, set(Transform, { position: SUN, lookAt: [0, 0, 0] }))
  addComponent(world, sun, set(DirectionalLight, { intensity: 3 }))
  aim(SHOT)
  const peer = createThreeStage(SIZE)
  const light = new THREE.DirectionalLight(0xffffff, 3)
  light.position.set(...SUN)
  peer.scene.add(light)
  peer.aim(SHOT)

  const [model, { scene: original, animations }] = await Promise.all([loadGltf(KNIGHT), peer.loader.loadAsync(KNIGHT)])
  const upperBody = new Set<string>()
  original.getObjectByName(MASK)?.traverse(({ name }) => upperBody.add(name))
  const [run, swing] = [RUN, SWING].map((name) => {
    const { duration, tracks } = THREE.AnimationClip.findByName(animations, name) as THREE.AnimationClip
    const kept = tracks.filter((track) => upperBody.has(track.name.split('.')[0]) === (name === SWING))
    return new THREE.AnimationClip(name, duration, kept)
  })
  const mixers = Array.from({ length: KNIGHTS }, (_, i) => {
    const [x, z, share] = placeOf(i)
    const root = spawnGltf(world, model)
    addComponent(world, root, set(Transform, { position: [x, 0, z] }))
    playClip(world, root, RUN, { time: share * run.duration })
    playClip(world, root, SWING, { time: share * swing.duration, layer: 1, mask: MASK, fade: 0 })

    const knight = cloneKnight(original)
    knight.position.set(x, 0, z)
    peer.scene.add(knight)
    const mixer = new THREE.AnimationMixer(knight)
    for (const clip of [run, swing]) mixer.clipAction(clip).play().time = share * clip.duration
    return mixer
  })
  const drawPeer = (): void => {
    for (const mixer of mixers) mixer.update(DT)
    peer.renderer.render(peer.scene, peer.camera)
  }

  await renderer.ready()
  const { ours, theirs } = await race(
    {
      ours: { canvas, render: () => renderer.render(DT) },
      theirs: { canvas: peer.renderer.domElement, render: drawPeer },
    },
    { warmUp: bench.option('warmUp', 8), rounds: bench.option('rounds', 11) },
  )
  bench.table(
    `${KNIGHTS} knights with two layers each`,
    Object.entries({ Relievo: ours, 'three.js': theirs }).map(([engine, timing]) => ({
      engine,
      'script, ms': formatTiming(timing.script),
      'frame, ms': formatTiming(timing),
    })),
  )
  bench.note(`Script time ${(ours.script.median / theirs.script.median).toFixed(2)}×.`)
  renderer.render(DT)
  const picture = renderer.readPixels()
  drawPeer()
  await bench.picture('layers', sideBySide({ Relievo: picture, 'three.js': canvasPixels(peer.renderer.domElement) }))
  renderer.dispose()
}
