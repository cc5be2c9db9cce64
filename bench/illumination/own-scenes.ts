import type { Color, Vec3 } from 'relievo'
import type { Block, TracedScene } from './traced-scene.ts'

const PLASTER: Color = [0.78, 0.74, 0.66]
const WOOD: Color = [0.42, 0.26, 0.13]
const BRICK: Color = [0.55, 0.22, 0.14]
const STONE: Color = [0.45, 0.45, 0.47]
const block = (position: Vec3, size: Vec3, color: Color, more: Partial<Block> = {}): Block => ({
  position,
  size,
  color,
  ...more,
})

/** Scenes turned off the axes by `degrees`; their views and lights are not. */
export const OWN_SCENES: Record<string, TracedScene> = {
  cottage: {
    size: [320, 180],
    degrees: 33,
    blocks: [
      block([0, -0.1, 0], [30, 0.2, 30], [0.2, 0.3, 0.12]),
      block([0, 0.02, 0], [5, 0.04, 7], WOOD),
      block([-2.5, 1.2, 0], [0, 2.4, 7], PLASTER),
      block([0, 2, -3.5], [5, 4, 0], [0.25, 0.42, 0.6]),
      block([0, 2, 3.5], [5, 4, 0], PLASTER),
      block([2.5, 1.2, -2.9], [0, 2.4, 1.2], PLASTER),
      block([2.5, 1.2, 0], [0, 2.4, 2], PLASTER),
      block([2.5, 1.2, 2.8], [0, 2.4, 1.4], PLASTER),
      block([2.5, 2.2, 0], [0, 0.4, 7], PLASTER),
      block([2.5, 0.45, -1.65], [0, 0.9, 1.3], PLASTER),
      block([-1.35, 3.05, 0], [3.2, 0, 7.4], PLASTER, { tilt: 30 }),
      block([1.35, 3.05, 0], [3.2, 0, 7.4], PLASTER, { tilt: -30 }),
      ...[-2, 0, 2].map((z) => block([0, 2.3, z], [5, 0.16, 0.14], WOOD)),
      block([-1.6, 0.3, -2.3], [1.5, 0.55, 2.1], [0.65, 0.12, 0.1]),
      block([0.9, 0.75, -2.6], [1.4, 0.06, 0.8], WOOD),
      ...[0.25, 1.55].map((x) => block([x, 0.37, -2.6], [0.06, 0.72, 0.7], WOOD)),
      block([-2.2, 0.9, 0.3], [0.5, 1.8, 1.1], [0.2, 0.4, 0.25]),
      block([-2.45, 1.5, -1.6], [0.08, 0.3, 0.5], [0, 0, 0], { emissive: [3, 1.6, 0.5] }),
    ],
    sky: [0.4, 0.55, 0.85],
    sun: { towards: [6, 4, -1.5], intensity: 6, color: [1, 0.93, 0.8] },
    views: [{ name: 'in', position: [2, 1.5, 2.2], lookAt: [-1.6, 1.3, -2.5], fovYDegrees: 65, exposure: 4 }],
    volume: { centre: [0, 1.9, 0], size: [7.9, 3.8, 8.6] },
  },
  underpass: {
    size: [320, 180],
    degrees: -21,
    blocks: [
      block([0, -0.1, 0], [80, 0.2, 80], STONE),
      ...[-18, -9, 0, 9].flatMap((z, i) => [
        block([-6.5, 4 + i, z], [8, 8 + 2 * i, 8.2], i % 2 ? PLASTER : BRICK),
        block([6.5, 5.5 - i, z], [8, 11 - 2 * i, 8.2], i % 2 ? [0.7, 0.55, 0.2] : PLASTER),
      ]),
      block([0, 4, 3], [5, 1.4, 9], PLASTER),
      block([-1.7, 2.7, -8], [1.8, 0, 4], [0.1, 0.45, 0.4], { tilt: -20 }),
      ...[0, 1, 2, 3, 4].map((i) => block([1.9, 0.1 + 0.1 * i, -1 - 0.35 * i], [1.2, 0.2 + 0.2 * i, 0.35], STONE)),
      block([-1.9, 0.6, 1.5], [1, 1.2, 1.8], [0.1, 0.2, 0.55]),
    ],
    sky: [0.35, 0.5, 0.8],
    sun: { towards: [2, 7, -4], intensity: 6, color: [1, 0.95, 0.85] },
    lamps: [{ position: [-0.5, 2.8, 3.5], intensity: 1, color: [1, 0.7, 0.4] }],
    views: [{ name: 'in', position: [-2, 1.6, 6.5], lookAt: [2.5, 2, -7], fovYDegrees: 60, exposure: 2 }],
    volume: { centre: [1, 5, -5], size: [16, 10, 28] },
  },
  loft: {
    size: [320, 180],
    degrees: 24,
    blocks: [
      block([0, -0.15, 0], [24, 0.2, 24], STONE),
      block([0, -0.02, 0], [6, 0.04, 8], WOOD),
      block([-3.08, 2.4, 0], [0.15, 4.98, 8.3], BRICK),
      block([0, 2.4, -4.08], [6.1, 4.97, 0.14], PLASTER),
      block([0, 2.4, 4.08], [6.1, 4.97, 0.14], PLASTER),
      block([3.08, 2.4, -2.6], [0.15, 4.98, 3.1], PLASTER),
      block([3.08, 2.4, 2.1], [0.15, 4.98, 4.1], PLASTER),
      block([3.08, 0.4, -0.5], [0.14, 1, 1.2], PLASTER),
      block([3.08, 3.6, -0.5], [0.14, 2.5, 1.2], PLASTER),
      block([-1.5, 4.85, 0], [3.6, 0.15, 8.6], PLASTER),
      block([2.1, 4.85, 0], [2.4, 0.15, 8.6], PLASTER),
      block([0, 2.4, -2.8], [6.05, 0.12, 2.45], WOOD),
      ...[-1.6, 1.6].map((x) => block([x, 1.17, -1.7], [0.14, 2.4, 0.14], STONE)),
      ...[0, 1, 2, 3, 4, 5, 6, 7].map((i) => block([-2.5, 0.28 * (i + 1), 0.8 - 0.3 * i], [0.9, 0.05, 0.28], WOOD)),
      block([0.6, 0.34, -3.4], [2, 0.7, 0.9], [0.12, 0.35, 0.5]),
      block([-1, 1.6, -3.9], [0.6, 0.15, 0.06], [0, 0, 0], { emissive: [1, 6, 4] }),
    ],
    sky: [0.45, 0.6, 0.9],
    sun: { towards: [3, 6, 2], intensity: 6, color: [1, 0.95, 0.85] },
    views: [{ name: 'in', position: [2, 1.6, 2.4], lookAt: [-2, 1.8, -2.5], fovYDegrees: 65, exposure: 3 }],
    volume: { centre: [0, 2.4, 0], size: [8.7, 4.8, 9.7] },
  },
  shed: {
    size: [320, 180],
    degrees: -38,
    blocks: [
      block([0, -0.1, 0], [90, 0.2, 90], STONE),
      block([-7, 3, 0], [0.1, 6.1, 44], PLASTER),
      block([7, 2.2, 0], [0.1, 4.5, 44], PLASTER),
      block([0, 3, 21.9], [14.3, 6.2, 0.1], PLASTER),
      block([-2, 3, -21.9], [10.3, 6.2, 0.1], BRICK),
      block([0, 6.05, 0], [15, 0.12, 45], PLASTER),
      ...[-15, -7, 1, 9].flatMap((z, i) => [
        block([0, 5.7, z], [13.95, 0.65, 0.3], WOOD),
        block([3, 2.8, z], [0.35, 5.7, 0.35], STONE),
        block([-4.5, 1.2, z + 2], [2.4, 2.5, 4], i % 2 ? [0.6, 0.15, 0.1] : [0.15, 0.3, 0.55]),
      ]),
    ],
    sky: [0.4, 0.55, 0.85],
    sun: { towards: [4, 3, 3], intensity: 6, color: [1, 0.93, 0.8] },
    views: [{ name: 'in', position: [-9, 1.7, 14], lookAt: [8, 2.5, -14], fovYDegrees: 55, exposure: 2.5 }],
    volume: { centre: [0, 3, 0], size: [38, 6, 43], spacing: 2 },
  },
}
