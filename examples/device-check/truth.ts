// A scene's picture from rays and formulas, on the CPU and in double precision. It shares no code with the renderer.
import type { Color, Pixels, Vec3 } from 'relievo'
import { cast, cross, dot, plus, scaled, unit, type Hit } from './rays.ts'
import { BACKDROP, HEIGHT, skyRadiance, WIDTH, type Scene } from './scene.ts'

/** For each of a pixel's four rays. */
const OCCLUSION_RAYS = 16
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5))
/** The page gets a turn this often, in milliseconds. */
const PATIENCE_MS = 50

export async function truthOf(scene: Scene): Promise<Pixels> {
  const { eye, raysPerSide = 2 } = scene
  const ahead = unit(plus(scene.focus, eye, -1))
  const right = unit(cross(ahead, [0, 1, 0]))
  const up = cross(right, ahead)
  const pixel = (2 * Math.tan(scene.fovY / 2)) / HEIGHT
  const rays = raysPerSide ** 2
  const data = new Uint8ClampedArray(4 * WIDTH * HEIGHT).fill(255)
  let rested = performance.now()
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      let light: Color = [0, 0, 0]
      for (let i = 0; i < rays; i++) {
        const across = x + ((i % raysPerSide) + 0.5) / raysPerSide - WIDTH / 2
        const down = y + (Math.floor(i / raysPerSide) + 0.5) / raysPerSide - HEIGHT / 2
        const direction = unit(plus(plus(ahead, right, across * pixel), up, -down * pixel))
        const phase = (i + ((0.7549 * x + 0.5698 * y) % 1)) / rays
        const found = scene.occlusion
          ? scaled([1, 1, 1], openness(scene, direction, phase))
          : seen(scene, eye, direction)
        light = plus(light, found, 1 / rays)
      }
      data.set(scene.occlusion ? scaled(light, 255) : light.map(srgbByte), 4 * (y * WIDTH + x))
    }
    if (performance.now() - rested < PATIENCE_MS) continue
    await new Promise((resolve) => setTimeout(resolve))
    rested = performance.now()
  }
  return { width: WIDTH, height: HEIGHT, data }
}

function seen(scene: Scene, from: Vec3, direction: Vec3): Color {
  const hit = cast(scene.shapes, from, direction)
  if (!hit) return scene.sky ? skyRadiance(scene.sky, direction[1]) : BACKDROP
  const { color, unlit, alpha = 1, undefinedLight } = hit.shape
  if (undefinedLight) return [0, 0, 0]
  const incoming = unlit ? [1, 1, 1] : irradianceOverPi(scene, hit)
  const light: Color = [color[0] * incoming[0], color[1] * incoming[1], color[2] * incoming[2]]
  if (alpha < 1) return plus(scaled(light, alpha), seen(scene, plus(hit.point, direction, 1e-4), direction), 1 - alpha)
  return scene.toneMapped ? neutral(light) : light
}

function irradianceOverPi(scene: Scene, { point, normal }: Hit): Color {
  // Over a hemisphere weighted by the cosine, the mean direction is two thirds of the normal.
  let sum: Color = scene.sky ? skyRadiance(scene.sky, (2 / 3) * normal[1]) : [0, 0, 0]
  for (const { kind, at, color, intensity, shadow } of scene.lights) {
    const toLight = kind === 'sun' ? at : plus(at, point, -1)
    const [direction, squared] = [unit(toLight), dot(toLight, toLight)]
    const facing = dot(normal, direction)
    if (facing <= 0) continue
    if (shadow && cast(scene.shapes, point, direction, kind === 'sun' ? Infinity : Math.sqrt(squared))) continue
    sum = plus(sum, color, (intensity * facing) / (kind === 'sun' ? 1 : squared) / Math.PI)
  }
  return sum
}

/**
 * The mean over cosine-weighted rays of √(distance / radius), or of 1 for a ray that meets nothing within the radius.
 * `phase`, from 0 to 1, gives each of the eye's rays its own directions.
 */
function openness({ shapes, eye, occlusion = 1 }: Scene, direction: Vec3, phase: number): number {
  const surface = cast(shapes, eye, direction)
  if (!surface) return 1
  const { point, normal } = surface
  const across = unit(cross(normal, [0.48, 0.6, 0.64]))
  const along = cross(normal, across)
  let open = 0
  for (let i = 0; i < OCCLUSION_RAYS; i++) {
    const sine = Math.sqrt((i + phase) / OCCLUSION_RAYS)
    const angle = GOLDEN_ANGLE * i + 2 * Math.PI * phase
    const sideways = plus(scaled(across, sine * Math.cos(angle)), along, sine * Math.sin(angle))
    const hit = cast(shapes, point, plus(sideways, normal, Math.sqrt(1 - sine ** 2)), occlusion)
    open += hit ? Math.sqrt(hit.distance / occlusion) : 1
  }
  return open / OCCLUSION_RAYS
}

/** Khronos PBR Neutral. */
function neutral(light: Color): Color {
  const least = Math.min(...light)
  const lowered = plus(light, [1, 1, 1], least < 0.08 ? 6.25 * least ** 2 - least : -0.04)
  const peak = Math.max(...lowered)
  if (peak < 0.76) return lowered
  const compressed = 1 - 0.24 ** 2 / (peak - 0.52)
  const kept = 1 / (0.15 * (peak - compressed) + 1)
  return plus(scaled(lowered, (kept * compressed) / peak), [1, 1, 1], (1 - kept) * compressed)
}

function srgbByte(linear: number): number {
  return 255 * (linear < 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055)
}
