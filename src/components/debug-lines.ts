import type { World } from 'bitecs'
import { vec3 } from 'gl-matrix'
import { describe, isList } from '../base/describe.ts'
import { colorAlpha, complaint, faultIn, flag, number, vector, type Field, type Schema } from '../base/fields.ts'
import { grown } from '../base/grow.ts'
import type { ColorAlpha, Vec3, Vec4 } from '../base/vectors.ts'
import { tablesOf } from './tables.ts'

export interface DebugOptions {
  color: ColorAlpha
  /** CSS pixels. */
  widthPixels: number
  /** How long it stays. At 0 it is drawn in the next frame only. */
  seconds: number
  /** Whether it shows through whatever is in front of it. */
  onTop: boolean
}

export interface DebugBoxOptions extends DebugOptions {
  /** A quaternion. */
  rotation: Vec4
}

/** Where a segment's numbers lie. Each of its two ends has a position and then a colour. */
export const SEGMENT = { COLOR: 3, END: 7, WIDTH: 14, SECONDS: 15, ON_TOP: 16, LENGTH: 17 } as const

/** The most that wait in one world. One that no renderer draws, as on a server, takes no more. */
export const MAX_DEBUG_SEGMENTS = 2 ** 18

export interface DebugSegments {
  data: Float64Array
  count: number
}

/** A world is in here once it has drawn a debug line. */
export const debugSegments = /* @__PURE__ */ new WeakMap<World, DebugSegments>()

const CIRCLE_STEPS = 32
const NO_OPTIONS = {}

const point = /* @__PURE__ */ vector<Vec3>([0, 0, 0])
const length = /* @__PURE__ */ number(0, { min: 0 })
const schema: Schema<DebugOptions> = {
  color: /* @__PURE__ */ colorAlpha([0.1, 1, 0.2]),
  widthPixels: /* @__PURE__ */ number(1.5, { min: 0 }),
  seconds: /* @__PURE__ */ number(0, { min: 0, max: Infinity }),
  onTop: /* @__PURE__ */ flag(false),
}
const boxSchema: Schema<DebugBoxOptions> = /* @__PURE__ */ Object.assign(
  { rotation: /* @__PURE__ */ vector<Vec4>([0, 0, 0, 1]) },
  schema,
)

const start: [number, number, number] = [0, 0, 0]
const end: [number, number, number] = [0, 0, 0]

export function debugLine(world: World, from: Vec3, to: Vec3, options: Partial<DebugOptions> = NO_OPTIONS): void {
  check('debugLine', 'from', point, from)
  check('debugLine', 'to', point, to)
  add(segmentsOf('debugLine', world, schema, options), from, to, options)
}

/** The edges of a box whose sides are `size` metres long. */
export function debugBox(world: World, center: Vec3, size: Vec3, options: Partial<DebugBoxOptions> = NO_OPTIONS): void {
  check('debugBox', 'center', point, center)
  check('debugBox', 'size', point, size)
  const segments = segmentsOf('debugBox', world, boxSchema, options)
  for (let corner = 0; corner < 8; corner++) {
    for (let axis = 1; axis < 8; axis *= 2) {
      if (corner & axis) continue
      placeCorner(start, corner, center, size, options.rotation)
      placeCorner(end, corner | axis, center, size, options.rotation)
      add(segments, start, end, options)
    }
  }
}

/** A sphere's three great circles. */
export function debugSphere(
  world: World,
  center: Vec3,
  radius: number,
  options: Partial<DebugOptions> = NO_OPTIONS,
): void {
  check('debugSphere', 'center', point, center)
  check('debugSphere', 'radius', length, radius)
  const segments = segmentsOf('debugSphere', world, schema, options)
  for (let axis = 0; axis < 3; axis++) {
    for (let step = 0; step <= CIRCLE_STEPS; step++) {
      vec3.copy(start, end)
      vec3.copy(end, center)
      end[axis] += radius * Math.cos((2 * Math.PI * step) / CIRCLE_STEPS)
      end[(axis + 1) % 3] += radius * Math.sin((2 * Math.PI * step) / CIRCLE_STEPS)
      if (step > 0) add(segments, start, end, options)
    }
  }
}

/**
 * Many lines: two `[x, y, z]` in a row for each and, if there are `colors`, an sRGB `[r, g, b, a]` for each of those.
 * It is what Rapier's `debugRender()` returns. A line with a number that is not finite is left out.
 */
export function debugLines(
  world: World,
  buffers: { readonly vertices: ArrayLike<number>; readonly colors?: ArrayLike<number> },
  options: Partial<DebugOptions> = NO_OPTIONS,
): void {
  const { vertices, colors } = buffers ?? {}
  if (!isList(vertices) || vertices.length % 6 !== 0) {
    throw new Error(`debugLines: vertices must be a list with 6 numbers for each line (got ${describe(vertices)}).`)
  }
  if (colors !== undefined && colors?.length !== (4 * vertices.length) / 3) {
    throw new Error(`debugLines: colors must be a list with 8 numbers for each line (got ${describe(colors)}).`)
  }
  const segments = segmentsOf('debugLines', world, schema, options)
  for (let line = 0; line < vertices.length / 6; line++) {
    for (let i = 0; i < 3; i++) {
      start[i] = vertices[6 * line + i]
      end[i] = vertices[6 * line + 3 + i]
    }
    const at = SEGMENT.LENGTH * segments.count + SEGMENT.COLOR
    if (!Number.isFinite(start[0] + start[1] + start[2] + end[0] + end[1] + end[2])) continue
    if (!add(segments, start, end, options) || !colors || options.color) continue
    for (let i = 0; i < 8; i++) {
      const value = colors[8 * line + i] > 0 ? colors[8 * line + i] : 0
      const linear = value < 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4
      segments.data[at + SEGMENT.END * (i >> 2) + (i & 3)] = (i & 3) === 3 ? value : linear
    }
  }
}

function check(subject: string, name: string, field: Field<unknown>, value: unknown): void {
  if (!field.accepts(value)) throw new Error(`${subject}: ${complaint(name, field, value)}`)
}

function segmentsOf<Options>(subject: string, world: World, fields: Schema<Options>, options: object): DebugSegments {
  tablesOf(world)
  const fault = faultIn(fields, options)
  if (fault) throw new Error(`${subject}: ${fault}`)
  let segments = debugSegments.get(world)
  if (!segments) debugSegments.set(world, (segments = { data: new Float64Array(0), count: 0 }))
  return segments
}

function placeCorner(out: vec3, corner: number, center: Vec3, size: Vec3, rotation: Vec4 | undefined): void {
  for (let i = 0; i < 3; i++) out[i] = size[i] * (((corner >> i) & 1) - 0.5)
  if (rotation) vec3.transformQuat(out, out, rotation)
  vec3.add(out, out, center)
}

/** False if there is no room for it. */
function add(segments: DebugSegments, from: Vec3, to: Vec3, options: Partial<DebugOptions>): boolean {
  if (segments.count === MAX_DEBUG_SEGMENTS) return false
  const at = SEGMENT.LENGTH * segments.count++
  const data = (segments.data = grown(segments.data, at + SEGMENT.LENGTH))
  const color: readonly number[] = options.color ?? schema.color.initial
  data.set(from, at)
  data.set(to, at + SEGMENT.END)
  for (let i = 0; i < 4; i++) {
    data[at + SEGMENT.COLOR + i] = data[at + SEGMENT.END + SEGMENT.COLOR + i] = i < color.length ? color[i] : 1
  }
  data[at + SEGMENT.WIDTH] = options.widthPixels ?? schema.widthPixels.initial
  data[at + SEGMENT.SECONDS] = options.seconds ?? 0
  data[at + SEGMENT.ON_TOP] = options.onTop ? 1 : 0
  return true
}
