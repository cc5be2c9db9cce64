import { addComponent, addEntity, createWorld, set } from 'bitecs'
import { componentsOf, createRenderer, type Vec3 } from 'relievo'
import * as THREE from 'three'
import * as QUARKS from 'three.quarks'
import { canvasPixels, formatTiming, race, sideBySide, type Bench, type Contender } from '../harness/index.ts'
import { workloadOf } from '../harness/workload.ts'
import { dotTexture } from './stage.ts'

const EMITTERS = 50
const LIFETIME = 2
const DT = 1 / 60
const SIZE: [number, number] = [480, 270]
const EYE: Vec3 = [0, 9, 22]
const [SPEED, SPREAD, GRAVITY, WIDTH] = [6, 0.3, 6, 0.08]

function placeOf(i: number): Vec3 {
  return [3 * ((i % 10) - 4.5), 0, 3 * (Math.floor(i / 10) - 2)]
}

/** Fountains that shrink and change colour under gravity, in both engines. */
export async function raceParticles(bench: Bench): Promise<void> {
  const rate = bench.option('particles', 100_000) / EMITTERS / LIFETIME
  const sides = { ours: await ourFountains(rate), theirs: quarksFountains(rate) }
  const { ours, theirs } = await race(sides, { warmUp: 6, rounds: bench.option('rounds', 15) })
  const [ourWork, theirWork] = Object.values(sides).map((side) => ({
    ...workloadOf(side, 0),
    pixels: canvasPixels(side.canvas),
  }))
  bench.table(`${rate * EMITTERS * LIFETIME} live particles from ${EMITTERS} emitters`, [
    {
      what: 'script, ms',
      Relievo: formatTiming(ours.script),
      'three.quarks': formatTiming(theirs.script),
      ratio: ours.script.median / theirs.script.median,
    },
    {
      what: 'frame, ms',
      Relievo: formatTiming(ours),
      'three.quarks': formatTiming(theirs),
      ratio: ours.median / theirs.median,
    },
    ...(['drawCalls', 'triangles', 'uploadedBytes'] as const).map((what) => ({
      what,
      Relievo: ourWork[what],
      'three.quarks': theirWork[what],
      ratio: ourWork[what] / theirWork[what],
    })),
  ])
  await bench.picture('fountains', sideBySide({ Relievo: ourWork.pixels, 'three.quarks': theirWork.pixels }, 2))
}

async function ourFountains(rate: number): Promise<Contender> {
  const world = createWorld()
  const { Transform, Camera, Particles } = componentsOf(world)
  addEntity(world, set(Transform, { position: EYE, lookAt: [0, 0, 0] }), set(Camera, { toneMapping: 'none' }))
  const fields = {
    rate,
    lifetime: LIFETIME,
    speed: SPEED,
    spread: SPREAD,
    gravity: [0, -GRAVITY, 0],
    size: [WIDTH, WIDTH / 2],
    color: [
      [1, 0.6, 0.2, 1],
      [0.2, 0.3, 1, 0],
    ],
    texture: dotTexture(),
    blend: 'add',
    prewarm: true,
  }
  for (let i = 0; i < EMITTERS; i++) {
    addComponent(world, addEntity(world, set(Transform, { position: placeOf(i) })), set(Particles, fields))
  }
  const canvas = document.createElement('canvas')
  const renderer = createRenderer({ world, canvas, size: SIZE })
  await renderer.ready()
  return { canvas, render: () => renderer.render(DT) }
}

function quarksFountains(rate: number): Contender {
  const renderer = new THREE.WebGLRenderer({ antialias: true })
  renderer.setSize(...SIZE, false)
  const camera = new THREE.PerspectiveCamera(45, SIZE[0] / SIZE[1], 0.1, 1000)
  camera.position.set(...EYE)
  camera.lookAt(0, 0, 0)
  const { data, width, height } = dotTexture().source as ImageData
  const map = Object.assign(new THREE.DataTexture(data, width, height), {
    needsUpdate: true,
    magFilter: THREE.LinearFilter,
  })
  const material = new THREE.MeshBasicMaterial({
    map,
    transparent: true,
    depthWrite: false,
    blending: THREE.AdditiveBlending,
  })
  const batches = new QUARKS.BatchedRenderer()
  const scene = new THREE.Scene().add(batches)
  for (let i = 0; i < EMITTERS; i++) {
    const system = new QUARKS.ParticleSystem({
      material,
      worldSpace: true,
      shape: new QUARKS.ConeEmitter({ radius: 1e-3, angle: SPREAD }),
      emissionOverTime: new QUARKS.ConstantValue(rate),
      startLife: new QUARKS.ConstantValue(LIFETIME),
      startSpeed: new QUARKS.ConstantValue(SPEED),
      startSize: new QUARKS.ConstantValue(WIDTH),
      behaviors: [
        new QUARKS.ApplyForce(new QUARKS.Vector3(0, -1, 0), new QUARKS.ConstantValue(GRAVITY)),
        new QUARKS.SizeOverLife(new QUARKS.PiecewiseBezier([[new QUARKS.Bezier(1, 5 / 6, 4 / 6, 0.5), 0]])),
        new QUARKS.ColorOverLife(
          new QUARKS.Gradient(
            [
              [new QUARKS.Vector3(1, 0.6, 0.2), 0],
              [new QUARKS.Vector3(0.2, 0.3, 1), 1],
            ],
            [
              [1, 0],
              [0, 1],
            ],
          ),
        ),
      ],
    })
    system.emitter.position.set(...placeOf(i))
    system.emitter.rotation.x = -Math.PI / 2
    scene.add(system.emitter)
    batches.addSystem(system)
  }
  scene.updateMatrixWorld()
  for (let time = 0; time < LIFETIME + 0.1; time += DT) batches.update(DT)
  return {
    canvas: renderer.domElement,
    render(): void {
      batches.update(DT)
      renderer.render(scene, camera)
    },
  }
}
