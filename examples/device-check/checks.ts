import type { Color, Vec3 } from 'relievo'
import { HEIGHT, type Light, type Scene, type Shape } from './scene.ts'

export interface Check {
  name: string
  /** What is drawn, and what its truth is. */
  about: string
  scene: Scene
  /** By how many of 255 levels a pixel may miss the truth. */
  levels: number
  /** How many pixels an edge may lie from its true place. */
  reach: 0 | 1
}

const CHALK: Color = [0.75, 0.73, 0.68]
const CORAL: Color = [0.85, 0.22, 0.12]
const TEAL: Color = [0.06, 0.5, 0.52]
const GOLD: Color = [0.9, 0.6, 0.12]

const box = (at: Vec3, size: Vec3, color: Color): Shape => ({ kind: 'box', at, size, color })
const ball = (at: Vec3, width: number, color: Color): Shape => ({
  kind: 'ball',
  at,
  size: [width, width, width],
  color,
})
const row = <T>(length: number, make: (i: number) => T): T[] => Array.from({ length }, (_, i) => make(i))

function hue(turns: number, peak = 1): Color {
  const channel = (shift: number): number => peak * (0.52 + 0.48 * Math.cos(2 * Math.PI * (turns - shift))) ** 2
  return [channel(0), channel(1 / 3), channel(2 / 3)]
}

const FLOOR = box([0, -0.1, 0], [7, 0.2, 6], CHALK)
const STILL_LIFE = [
  FLOOR,
  box([-1.3, 0.5, 0.2], [1, 1, 1], CORAL),
  ball([0.3, 0.6, 0.7], 1.2, TEAL),
  box([1.4, 0.8, -0.6], [0.5, 1.6, 0.5], GOLD),
]
const SUN: Light = { kind: 'sun', at: [-4, 5, 2], color: [1, 0.95, 0.85], intensity: 3, shadow: 'filtered' }
const DUSK: Scene['sky'] = [
  [0.1, 0.13, 0.2],
  [0.1, 0.13, 0.2],
]
const FROM_ABOVE: Scene = { eye: [1.5, 3.6, 5.5], focus: [0, 0.3, 0], fovY: 0.6, shapes: STILL_LIFE, lights: [] }
const FROM_AHEAD: Scene = { eye: [0, 0, 8], focus: [0, 0, 0], fovY: 0.55, shapes: [], lights: [] }
/** A pixel's width at the origin, seen from ahead. Swatches of whole pixels show the tone curve and no edge. */
const PIXEL = (2 * FROM_AHEAD.eye[2] * Math.tan(FROM_AHEAD.fovY / 2)) / HEIGHT
const SUNLIT: Scene = { ...FROM_ABOVE, lights: [SUN], sky: DUSK }

const check = (name: string, about: string, scene: Scene, levels = 10, reach: 0 | 1 = 1): Check => ({
  name,
  about,
  scene,
  levels,
  reach,
})

export const CHECKS: readonly Check[] = [
  check('Sun shadows', 'Cascaded shadow maps, against a shadow ray from each point.', SUNLIT),
  check('Lamp shadows', 'A point light’s six maps with exact edges, against shadow rays.', {
    ...FROM_ABOVE,
    lights: [{ kind: 'lamp', at: [-0.1, 2.1, -0.4], color: [1, 0.8, 0.55], intensity: 14, shadow: 'exact' }],
    sky: DUSK,
  }),
  check('Cut-outs', 'A texture’s holes and the light through them, against rays.', {
    ...SUNLIT,
    shapes: [
      FLOOR,
      { kind: 'card', at: [-0.6, 1.3, 0], size: [2.4, 0, 2.4], color: CORAL, lattice: true },
      ball([1.2, 0.4, 0.9], 0.8, TEAL),
    ],
  }),
  check('Far from the origin', '100 km out and through a long lens, against rays in double precision.', {
    ...SUNLIT,
    eye: [-30, 36, 55],
    fovY: 0.06,
    origin: [100_000.3, 0, -100_000.7],
  }),
  check('Many lights', '24 clustered point lights, against the inverse-square law.', {
    ...FROM_ABOVE,
    shapes: [FLOOR, ball([0, 0.7, 0], 1.4, CHALK)],
    lights: row(24, (i) => {
      const [angle, radius] = [(i * Math.PI) / 12, i % 2 ? 1.4 : 2.2]
      const at: Vec3 = [radius * Math.cos(angle), 0.3, radius * Math.sin(angle)]
      return { kind: 'lamp', at, color: hue(i / 24), intensity: 0.3 }
    }),
  }),
  check('Sky light', 'Matt balls under a graded sky, against the integral of its light.', {
    ...FROM_AHEAD,
    shapes: [ball([-2, 0, 0], 1.7, CORAL), ball([0, 0, 0], 2, [0.9, 0.9, 0.9]), ball([2, 0, 0], 1.7, TEAL)],
    sky: [
      [0.5, 0.8, 1.3],
      [0.3, 0.08, 0],
    ],
  }),
  check(
    'Ambient occlusion',
    'How open each point is, against 64 rays from each pixel.',
    {
      ...FROM_ABOVE,
      shapes: [
        FLOOR,
        box([0, 1.5, -1.4], [7, 3, 0.2], CHALK),
        ...row(3, (i) => box([1.2 * i - 1.2, 0.25 + 0.2 * i, -0.8], [1.2, 0.5 + 0.4 * i, 1], CHALK)),
      ],
      // From here every face that shades another is in view. The method sees nothing else.
      eye: [4.4, 3.4, 4],
      occlusion: 1,
    },
    20,
  ),
  check(
    'Anti-aliasing',
    'Slanted edges under 4× multisampling, against 25 rays in each pixel.',
    {
      ...FROM_ABOVE,
      shapes: [
        { ...FLOOR, color: [0.12, 0.13, 0.18], unlit: true },
        ...row(11, (i) => ({ ...box([0.5 * i - 2.5, 0.1, 0], [0.14, 0.02, 4.5], hue(i / 14, 0.8)), unlit: true })),
      ],
      raysPerSide: 5,
    },
    45,
    0,
  ),
  check(
    'Blending',
    'Three clear panes, against their sum from back to front in linear light.',
    {
      ...FROM_AHEAD,
      shapes: [CORAL, TEAL, GOLD].map((color, i) => ({
        ...box([1.1 * i - 1.1, i % 2 ? -0.5 : 0.4, [0, 1, -1][i]], [2.6, 2.2, 0.01], color),
        unlit: true,
        alpha: 0.6,
      })),
    },
    4,
  ),
  check(
    'Tone mapping',
    'Nine stops of light, against the formula of Khronos PBR Neutral.',
    {
      ...FROM_AHEAD,
      shapes: row(54, (i) => {
        const [stop, line] = [i % 9, Math.floor(i / 9)]
        const color = hue(line / 6, 2 ** (stop - 4))
        return {
          ...box([24 * PIXEL * (stop - 4), 24 * PIXEL * (2.5 - line), 0], [20 * PIXEL, 20 * PIXEL, 0.001], color),
          unlit: true,
        }
      }),
      toneMapped: true,
    },
    4,
  ),
  check('Undefined light', 'A shader gives NaN under bloom. Its ball must be black, and spoil nothing else.', {
    ...SUNLIT,
    shapes: STILL_LIFE.map((shape) => (shape.kind === 'ball' ? { ...shape, undefinedLight: true } : shape)),
  }),
  check('View synthesis', 'A view made from its two neighbours, against rays from its own eye.', {
    ...SUNLIT,
    eye: [-2.5, 2.6, 5.5],
    synthesised: true,
  }),
]
