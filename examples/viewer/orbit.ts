import type { Vec3 } from 'relievo'

export interface Pose {
  /** The point that the camera circles and looks at. */
  target: Vec3
  distance: number
  /** Radians about +Y, from +Z. */
  azimuth: number
  /** Radians above the horizon. */
  elevation: number
}

const RADIANS_PER_PIXEL = 0.006
const STEEPEST = Math.PI / 2 - 0.01
/** Seconds in which the camera covers all but 37% of the way to where it was sent. */
const LAG = 0.06
const KEY_MOVES: Record<string, [x: number, y: number, zoom: number] | undefined> = {
  ArrowLeft: [20, 0, 1],
  ArrowRight: [-20, 0, 1],
  ArrowUp: [0, 20, 1],
  ArrowDown: [0, -20, 1],
  '+': [0, 0, 0.9],
  '=': [0, 0, 0.9],
  '-': [0, 0, 1 / 0.9],
}

/** A camera that circles a point, steered by mouse, touch and keys. */
export class Orbit {
  /** Where the camera is. It trails the goal. */
  pose: Pose = { target: [0, 0, 0], distance: 1, azimuth: 0, elevation: 0 }
  /** Radians per second of turning by itself. */
  spin = 0

  private goal = this.pose
  private home = this.pose
  private readonly pointers = new Map<number, PointerEvent>()

  constructor(
    private readonly canvas: HTMLElement,
    private readonly onInput: () => void,
  ) {
    canvas.addEventListener('pointerdown', (event) => {
      canvas.setPointerCapture(event.pointerId)
      this.pointers.set(event.pointerId, event)
    })
    canvas.addEventListener('pointermove', (event) => this.drag(event))
    canvas.addEventListener('lostpointercapture', (event) => this.pointers.delete(event.pointerId))
    canvas.addEventListener('contextmenu', (event) => event.preventDefault())
    canvas.addEventListener('dblclick', () => this.goHome())
    canvas.addEventListener('wheel', (event) => this.scroll(event), { passive: false })
    canvas.addEventListener('keydown', (event) => {
      const move = KEY_MOVES[event.key]
      if (!move || event.ctrlKey || event.metaKey) return
      this.turn(move[0], move[1])
      this.zoom(move[2])
    })
  }

  get position(): Vec3 {
    const { target, distance, azimuth, elevation } = this.pose
    const [x, y, z] = direction(azimuth, elevation)
    return [target[0] + distance * x, target[1] + distance * y, target[2] + distance * z]
  }

  /** Puts the camera at `pose`, to which a double click returns. */
  setHome(pose: Pose): void {
    this.pose = this.goal = this.home = pose
  }

  goHome(): void {
    const turns = Math.round((this.pose.azimuth - this.home.azimuth) / (2 * Math.PI))
    this.send({ ...this.home, azimuth: this.home.azimuth + 2 * Math.PI * turns })
  }

  /** Moves the camera on by `dt` seconds. Returns whether it has further to go. */
  advance(dt: number): boolean {
    if (this.spin) this.goal = { ...this.goal, azimuth: this.goal.azimuth + this.spin * dt }
    const { pose, goal } = this
    const shift = Math.hypot(...goal.target.map((value, i) => value - pose.target[i]), goal.distance - pose.distance)
    const gap = Math.hypot(shift / goal.distance, goal.azimuth - pose.azimuth, goal.elevation - pose.elevation)
    const kept = Math.exp(-dt / LAG)
    if (gap * kept < 1e-3) {
      this.pose = goal
      return this.spin !== 0
    }
    const mix = (from: number, to: number): number => to + (from - to) * kept
    const along = (i: number): number => mix(pose.target[i], goal.target[i])
    this.pose = {
      target: [along(0), along(1), along(2)],
      distance: mix(pose.distance, goal.distance),
      azimuth: mix(pose.azimuth, goal.azimuth),
      elevation: mix(pose.elevation, goal.elevation),
    }
    return true
  }

  private drag(event: PointerEvent): void {
    const last = this.pointers.get(event.pointerId)
    if (!last) return
    this.pointers.set(event.pointerId, event)
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY]
    const other = [...this.pointers.values()].find((pointer) => pointer !== event)
    if (other) {
      const span = (to: PointerEvent): number => Math.hypot(to.clientX - other.clientX, to.clientY - other.clientY) || 1
      this.zoom(span(last) / span(event))
      this.pan(dx / 2, dy / 2)
    } else if (event.buttons > 1 || event.shiftKey) this.pan(dx, dy)
    else this.turn(dx, dy)
  }

  private scroll(event: WheelEvent): void {
    event.preventDefault()
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30)
    this.zoom(Math.exp(pixels / 800))
  }

  private turn(dx: number, dy: number): void {
    const { azimuth, elevation } = this.goal
    this.send({
      azimuth: azimuth - dx * RADIANS_PER_PIXEL,
      elevation: clamp(elevation + dy * RADIANS_PER_PIXEL, -STEEPEST, STEEPEST),
    })
  }

  private zoom(factor: number): void {
    this.send({ distance: clamp(this.goal.distance * factor, this.home.distance / 200, this.home.distance * 20) })
  }

  private pan(dx: number, dy: number): void {
    const { target, distance, azimuth, elevation } = this.goal
    const metresPerPixel = (0.7 * distance) / this.canvas.clientHeight
    const right = direction(azimuth + Math.PI / 2, 0)
    const up = direction(azimuth, elevation + Math.PI / 2)
    const along = (i: number): number => target[i] + metresPerPixel * (dy * up[i] - dx * right[i])
    this.send({ target: [along(0), along(1), along(2)] })
  }

  private send(change: Partial<Pose>): void {
    this.goal = { ...this.goal, ...change }
    this.onInput()
  }
}

/** The unit vector at `azimuth` about +Y from +Z, and `elevation` above the horizon. */
export function direction(azimuth: number, elevation: number): Vec3 {
  return [Math.sin(azimuth) * Math.cos(elevation), Math.sin(elevation), Math.cos(azimuth) * Math.cos(elevation)]
}

function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max)
}
