import {
  componentsOf,
  createRenderer,
  loadEnvironment,
  sphere,
  standardMaterial,
  type Pixels,
  type Vec3,
} from 'relievo'
import { readHdr } from '../../src/assets/environment/read-hdr.ts'
import { floatsOf } from '../../src/assets/environment/rows.ts'
import {
  ggxAlbedo,
  integrate,
  pointLights,
  shade,
  type Reflected,
  type Triple,
} from '../../test/reference/environment-integral.ts'
import { sideBySide, type Bench, type Row } from '../harness/index.ts'
import { threePeer } from '../peers/three.ts'
import { addMesh } from '../scenes/scene.ts'
import { bytesOf, HDR_FILES, litScene } from './scene.ts'

const ROUGHNESSES = [0.2, 0.35, 0.5, 0.7, 1]
const MATERIALS = [
  { name: 'metal', metallic: true, baseColor: [0.95, 0.7, 0.4] as Vec3 },
  { name: 'plastic', metallic: false, baseColor: [0.6, 0.15, 0.05] as Vec3 },
]
const ROTATIONS = [0.4, 2.5, 4.6]
/** Pixels across one ball. three.js roughens a surface by its curvature per pixel, so the balls are large. */
const BALL = 192
const SIZE = [BALL * ROUGHNESSES.length, BALL * MATERIALS.length] as const

/** Every eighth pixel of a ball, short of its outline. */
const PROBES = Array.from({ length: 24 * 24 }, (_, i) => {
  const [x, y] = [(i % 24) * 8 + 4, Math.floor(i / 24) * 8 + 4]
  const [nx, ny] = [((x + 0.5) * 2) / BALL - 1, 1 - ((y + 0.5) * 2) / BALL]
  return { x, y, normal: [nx, ny, Math.sqrt(1 - nx * nx - ny * ny)] as Triple }
}).filter(({ normal }) => normal[2] > 0.2)

/** Balls of `standardMaterial` in both engines against the integral over the file's own texels. */
export async function accuracy(bench: Bench): Promise<void> {
  const scene = litScene(null, { projection: 'orthographic', height: MATERIALS.length })
  const { Environment, Camera } = componentsOf(scene.world)
  const geometry = sphere({ segments: 96 })
  MATERIALS.forEach(({ metallic, baseColor }, row) =>
    ROUGHNESSES.forEach((roughness, column) => {
      const material = standardMaterial({ metallic: +metallic, baseColor, roughness })
      addMesh(scene.world, { geometry, material }, { position: [column - 2, 0.5 - row, 0] })
    }),
  )
  const renderer = createRenderer({ world: scene.world, canvas: document.createElement('canvas'), size: SIZE })
  const albedos = ROUGHNESSES.map((roughness) => PROBES.map(({ normal }) => ggxAlbedo(normal[2], roughness, 512)))
  // Summed squared errors: ours, then three.js's against each of the two models of multiple scattering.
  const sums = new Map<string, { errors: number[]; count: number }>()

  for (const file of HDR_FILES) {
    const bytes = await bytesOf(file)
    Environment.map[scene.environment] = await loadEnvironment(bytes)
    const exposure = (Camera.exposure[scene.camera] = file.includes('night') ? 3 : 0.6)
    const truth = await bench.cached(
      `environment-${file}-${PROBES.length}-${[...ROUGHNESSES, ...ROTATIONS].join('_')}`,
      () => integrals(file, bytes),
    )
    const peer = threePeer(scene, { size: SIZE })
    for (const [turn, rotation] of ROTATIONS.entries()) {
      Environment.rotation[scene.environment] = peer.scene.environmentRotation.y = rotation
      await renderer.ready()
      const ours = renderer.readPixels()
      peer.render()
      const theirs = peer.readPixels()
      if (turn === 0) await bench.picture(file, sideBySide({ Relievo: ours, 'three.js': theirs }, 1))

      MATERIALS.forEach(({ name, metallic, baseColor }, row) =>
        ROUGHNESSES.forEach((roughness, column) =>
          PROBES.forEach(({ x, y }, probe) => {
            const inputs = [truth[turn][column][probe], albedos[column][probe], baseColor, metallic] as const
            const error = (pixels: Pixels, radiance: Triple): number =>
              squaredError(pixels, column * BALL + x, row * BALL + y, radiance, exposure)
            const errors = [
              error(ours, shade(...inputs)),
              error(theirs, shade(...inputs)),
              error(theirs, shadeAsThree(...inputs)),
            ]
            const key = `${file}|${name} ${roughness}`
            const sum = sums.get(key) ?? { errors: [0, 0, 0], count: 0 }
            sums.set(key, { errors: sum.errors.map((value, i) => value + errors[i]), count: sum.count + 1 })
          }),
        ),
      )
    }
    peer.dispose()
  }
  renderer.dispose()

  const rowOf = (label: string): Row => {
    const cases = [...sums].filter(([key]) => label === 'all' || key.split('|').includes(label)).map(([, sum]) => sum)
    const rmse = (pick: (errors: number[]) => number): number =>
      Math.sqrt(cases.reduce((total, { errors, count }) => total + pick(errors) / count, 0) / cases.length)
    const [ours, theirs] = [rmse(([own]) => own), rmse(([, first, second]) => Math.min(first, second))]
    return { case: label, Relievo: ours, 'three.js': theirs, ratio: ours / theirs }
  }
  const materials = MATERIALS.flatMap(({ name }) => ROUGHNESSES.map((roughness) => `${name} ${roughness}`))
  bench.table('RMSE against the integral, in 8-bit levels', [...materials, ...HDR_FILES, 'all'].map(rowOf))
  bench.note(
    'The engines model multiple scattering differently. three.js is scored against whichever model it is nearer, case by case.',
  )
}

function integrals(name: string, bytes: Uint8Array): Reflected[][][] {
  const rows = readHdr(name, bytes)
  const lights = pointLights({ ...rows, data: floatsOf(rows) })
  return ROTATIONS.map((angle) => {
    const inMap = ([x, y, z]: Triple): Triple => [
      Math.cos(angle) * x - Math.sin(angle) * z,
      y,
      Math.sin(angle) * x + Math.cos(angle) * z,
    ]
    return ROUGHNESSES.map((roughness) =>
      PROBES.map(({ normal }) => integrate(lights, inMap(normal), inMap([0, 0, 1]), roughness)),
    )
  })
}

/** three.js sends the light that scatters more than once out diffusely (Fdez-Agüera, 2019). */
function shadeAsThree(
  { diffuse, scale, bias }: Reflected,
  albedo: [number, number],
  baseColor: Vec3,
  metallic: boolean,
): Triple {
  const lost = 1 - albedo[0] - albedo[1]
  return [0, 1, 2].map((c) => {
    const f0 = metallic ? baseColor[c] : 0.04
    const once = f0 * albedo[0] + albedo[1]
    const fresnel = f0 + (1 - f0) / 21
    const again = (once * fresnel * lost) / (1 - lost * fresnel)
    return f0 * scale[c] + bias[c] + diffuse[c] * (again + (metallic ? 0 : baseColor[c] * (1 - once - again)))
  }) as Triple
}

function squaredError({ width, data }: Pixels, x: number, y: number, radiance: Triple, exposure: number): number {
  return radiance.reduce((sum, value, c) => {
    const linear = Math.min(value * exposure, 1)
    const level = 255 * (linear < 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055)
    return sum + (data[(y * width + x) * 4 + c] - level) ** 2 / 3
  }, 0)
}
