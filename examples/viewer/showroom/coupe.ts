// A two-seat coupé that faces +X, with its tyres on y = 0.
import type { Geometry, Vec3 } from 'relievo'
import { bump, lifted, mix, Part, TURN, type Sheet } from './modelling.ts'

export type Finish = 'paint' | 'stripe' | 'chrome' | 'glass' | 'rubber' | 'seat' | 'headlamp' | 'tailLamp'
type Parts = Record<Finish, Part>

const HALF_LENGTH = 2.15
const WAIST = 0.5
const AXLES = [1.3, -1.22]
const WHEEL_RADIUS = 0.35
const ARCH_RADIUS = 0.39
const TRACK = 0.74

/** The point of a rounded square at an angle from its side. */
function roundedSquare(angle: number, squareness: number): [across: number, up: number] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  const reach = (Math.abs(cos) ** squareness + Math.abs(sin) ** squareness) ** (-1 / squareness)
  return [cos * reach, sin * reach]
}

/** `u` runs from tail to nose, and `v` from under the right sill, over the top, to under the left. */
const body: Sheet = (u, v) => {
  const [along, taper] = roundedSquare((1 - u) * Math.PI, 5)
  const x = HALF_LENGTH * along
  const [across, up] = roundedSquare(mix(-0.5, 1.5, v) * Math.PI, 3.4)
  const wings = bump(x, AXLES[0], 0.8) + bump(x, AXLES[1], 0.65)
  const deck = 0.35 - 0.03 * (x + 0.3) ** 2 + 0.035 * bump(across, 0, 0.22) * bump(x, 1.1, 0.7)
  const height = mix(0.31, deck + 0.115 * wings * bump(Math.abs(across), 0.8, 0.3), (1 + Math.tanh(6 * up)) / 2)
  return [x, WAIST + up * height * taper, across * (0.84 + 0.07 * wings - 0.012 * x * x) * taper]
}

/** The glasshouse, laid out as `body` is. Its rim is sunk into the deck. */
const cabin: Sheet = (u, v) => {
  const [along, taper] = roundedSquare((1 - u) * Math.PI, 2.6)
  const [across, up] = roundedSquare(v * Math.PI, 3)
  const height = 0.53 * Math.abs(taper) ** 2 * (0.2 + 0.8 * bump(along, 0.15, along > 0.15 ? 0.95 : 1.15))
  return [-0.5 + 1.3 * along, 0.76 + up * height, across * taper * (0.67 + 0.06 * along - 0.3 * up * height)]
}

/** Where `rising` reaches `level`, between `low` and `high`. */
function solve(rising: (t: number) => number, level: number, low: number, high: number): number {
  for (let i = 0; i < 20; i++) {
    if (rising((low + high) / 2) < level) low = (low + high) / 2
    else high = (low + high) / 2
  }
  return low
}

const stationAt = (x: number): number => solve((u) => body(u, 0.5)[0], x, 0, 1)
const levelAt = (u: number, y: number): number => solve((v) => body(u, v)[1], y, 0, 0.4)

function addBody({ paint, stripe, chrome, rubber }: Parts): void {
  const [front, rear] = AXLES
  const ends = [
    -HALF_LENGTH,
    rear - ARCH_RADIUS,
    rear + ARCH_RADIUS,
    front - ARCH_RADIUS,
    front + ARCH_RADIUS,
    HALF_LENGTH,
  ]
  const stations = ends.map(stationAt)
  for (let i = 0; i < 5; i++) {
    const arch = (t: number): [u: number, v: number] => {
      const u = stationAt((ends[i] + ends[i + 1]) / 2 - ARCH_RADIUS * Math.cos(t * Math.PI))
      return [u, levelAt(u, WHEEL_RADIUS + ARCH_RADIUS * Math.sin(t * Math.PI))]
    }
    const region = (s: number, t: number): [number, number] => {
      const [u, edge] = i % 2 ? arch(s) : [mix(stations[i], stations[i + 1], s), 0]
      return [u, mix(edge, 1 - edge, t)]
    }
    paint.sheet(body, 24, i % 2 ? 64 : 96, region)
    if (i % 2 === 0) continue
    for (const side of [0, 1]) paint.tube((t) => body(...region(t, side)), 0.018, 24, [0, 0, 1])
    rubber.blob([(ends[i] + ends[i + 1]) / 2, 0.44, 0], [0.48, 0.24, 0.62], 6)
  }
  const paintOver = (sheet: Sheet, from: number, to: number, height: number): void => {
    const band = (s: number, t: number, side: number): [number, number] => {
      const u = mix(from, to, s)
      return [u, solve((v) => -sheet(u, v)[2], side * 0.085 + mix(-0.06, 0.06, t), 0.3, 0.7)]
    }
    for (const side of [-1, 1]) stripe.sheet(lifted(sheet, height), 40, 3, (s, t) => band(s, t, side))
  }
  paintOver(body, 0.63, 0.85, 0.003)
  paintOver(body, 0.12, 0.24, 0.003)
  paintOver(cabin, 0.41, 0.66, 0.011)
  for (const side of [-1, 1]) {
    const flank = (x: number, y: number): Vec3 => {
      const u = stationAt(x)
      return [x, y, side * body(u, levelAt(u, y))[2]]
    }
    chrome.tube((t) => flank(mix(-0.78, 0.86, t), 0.3), 0.016, 20)
    chrome.tube((t) => flank(mix(-0.55, -0.38, t), 0.69), 0.018, 8)
    for (const y of [0.5, 0.56, 0.62]) chrome.tube((t) => flank(mix(0.52, 0.8, t), y), 0.011, 8)
    chrome.blob([0.5, 0.93, side * 0.72], [0.035, 0.045, 0.065])
    chrome.tube((t) => [0.52 - 0.02 * t, mix(0.78, 0.92, t), side * 0.7], 0.01, 1, [1, 0, 0])
  }
}

function addCabin({ paint, chrome, glass, rubber, seat }: Parts): void {
  const shell = lifted(cabin, 0.007)
  glass.sheet(cabin, 48, 32)
  paint.sheet(shell, 16, 16, (s, t) => [mix(0.4, 0.67, s), mix(0.27, 0.73, t)])
  for (const side of [0, 1]) {
    const mirrored = (v: number): number => (side ? 1 - v : v)
    const pillar = (s: number, t: number, foot: number[], head: number[]): [number, number] => {
      const rise = side ? 1 - t : t
      return [mix(mix(foot[0], head[0], rise), mix(foot[1], head[1], rise), s), mirrored(0.27 * rise)]
    }
    paint.sheet(shell, 8, 10, (s, t) => pillar(s, t, [0.2, 0.38], [0.4, 0.44]))
    paint.sheet(shell, 2, 10, (s, t) => pillar(s, t, [0.745, 0.765], [0.65, 0.67]))
    chrome.tube((t) => shell(mix(0.43, 0.66, t), mirrored(0.268)), 0.009, 16)
    const z = side ? -0.27 : 0.27
    seat.blob([-0.55, 0.88, z], [0.08, 0.2, 0.19], 3)
  }
  rubber.blob([-0.45, 0.8, 0], [1.08, 0.065, 0.58], 2.8)
  rubber.tube(
    (t) => [0.15 + 0.04 * Math.sin(t * TURN), 0.88 + 0.14 * Math.sin(t * TURN), -0.27 + 0.15 * Math.cos(t * TURN)],
    0.014,
    24,
    [1, 0, 0],
  )
}

function addEnds({ paint, chrome, rubber, headlamp, tailLamp }: Parts): void {
  const ring =
    (x: number, y: number, z: number, height: number, width: number) =>
    (t: number): Vec3 => [x, y + height * Math.sin(t * TURN), z + width * Math.cos(t * TURN)]
  rubber.blob([2.125, 0.48, 0], [0.04, 0.1, 0.34])
  chrome.tube(ring(2.145, 0.48, 0, 0.1, 0.34), 0.016, 40, [1, 0, 0])
  for (const y of [-0.04, 0, 0.04]) chrome.tube((t) => [2.17, 0.48 + y, mix(-1, 1, t) * (y ? 0.31 : 0.34)], 0.007, 1)
  for (const side of [-1, 1]) {
    paint.blob([1.72, 0.635, side * 0.56], [0.33, 0.118, 0.118], 2.6)
    chrome.tube(ring(2.0, 0.635, side * 0.56, 0.092, 0.092), 0.016, 28, [1, 0, 0])
    headlamp.blob([2.01, 0.635, side * 0.56], [0.055, 0.088, 0.088])
    for (const z of [0.34, 0.5]) {
      const x = z > 0.4 ? -2.075 : -2.135
      chrome.tube(ring(x, 0.57, side * z, 0.05, 0.05), 0.01, 20, [1, 0, 0])
      tailLamp.blob([x, 0.57, side * z], [0.04, 0.05, 0.05])
    }
    chrome.tube((t) => [mix(-1.7, -2.12, t), 0.27, side * 0.3], 0.03, 8)
    for (const end of [0, 1]) {
      const bumper = (t: number): Vec3 => {
        const [x, , z] = body(Math.abs(end - mix(0.035, 0.2, t)), 0.25)
        return [x + (end ? 0.015 : 0.01), 0.38, side * z * 0.99]
      }
      chrome.tube(bumper, 0.032, 24)
    }
  }
}

function addWheel({ chrome, rubber }: Parts, x: number, side: number): void {
  const at = (turn: number, radius: number, out: number): Vec3 => [
    x + side * radius * Math.cos(turn * TURN),
    WHEEL_RADIUS + radius * Math.sin(turn * TURN),
    side * (TRACK + out),
  ]
  const tyre: Sheet = (u, v) => {
    const [outward, sideways] = roundedSquare(v * TURN, 3.2)
    return at(u, WHEEL_RADIUS - 0.06 + 0.06 * outward, 0.115 * sideways)
  }
  rubber.sheet(tyre, 40, 16)
  rubber.blob(at(0, 0, 0), [0.25, 0.25, 0.03])
  chrome.tube((t) => at(t, 0.232, 0.098), 0.021, 40, [0, 0, 1])
  chrome.blob(at(0, 0, 0.09), [0.06, 0.06, 0.055])
  for (let spoke = 0; spoke < 28; spoke++) {
    const [hub, rim] = [at(spoke / 28 + (spoke % 2 ? 0.12 : -0.12), 0.045, 0.11), at(spoke / 28, 0.23, 0.08)]
    chrome.tube((t) => [mix(hub[0], rim[0], t), mix(hub[1], rim[1], t), mix(hub[2], rim[2], t)], 0.0055, 1, [0, 0, 1])
  }
}

/** One geometry for each finish. */
export function coupe(): [Finish, Geometry][] {
  const finishes: Finish[] = ['paint', 'stripe', 'chrome', 'glass', 'rubber', 'seat', 'headlamp', 'tailLamp']
  const parts = Object.fromEntries(finishes.map((finish) => [finish, new Part()])) as Parts
  addBody(parts)
  addCabin(parts)
  addEnds(parts)
  for (const x of AXLES) for (const side of [-1, 1]) addWheel(parts, x, side)
  return finishes.map((finish) => [finish, parts[finish].geometry()])
}
