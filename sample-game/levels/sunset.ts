import { column, obelisk, rubble, wall } from '../art/masonry.ts'
import { PALETTE } from '../art/palette.ts'
import { pine, urn } from '../art/plants.ts'
import { SEA_LEVEL } from '../art/rocks.ts'
import { ferry } from '../art/sails.ts'
import type { Level } from '../level.ts'
import { around, DEGREE, lerp, swing, times, turn, TURN } from '../maths.ts'
import { colonnade, cypresses, windmill } from './landmarks.ts'

const ACROSS = TURN / 4

export const sunset: Level = {
  id: 'sunset',
  name: 'Sunset',
  hint: 'Long shadows are roads. A sail is a ride.',
  mood: {
    haze: 0.35,
    clouds: 0.4,
    skyLight: 0.75,
    sunHeight: 0.3,
    keyLight: { color: [1, 0.53, 0.17], intensity: 12 },
    fillLight: { color: [0.36, 0.22, 1], intensity: 0.6 },
    sea: { baseColor: [1, 0.3, 0.32], emissive: [0.04, 0.026, 0.045] },
    fog: { color: [0.85, 0.45, 0.33], density: 0.004 },
  },
  // It sinks from 15° towards 10°, and drifts along the horizon to the left of the path.
  sun(seconds) {
    const elevation = (10 + 5 * Math.exp(-seconds / 70)) * DEGREE
    return around(-lerp(128, 100, swing(seconds, 130)) * DEGREE, Math.cos(elevation), Math.sin(elevation))
  },
  secondsToBurn: 3.8,
  floors: [
    { x: [-6, 6], z: [-8, 6] },
    { x: [-12, 12], z: [-40, -8] },
    { x: [-2.4, 2.4], z: [-76.6, -40], kerb: 0.08 },
    { centre: [0, -84], radius: 8 },
    { x: [7.3, 14], z: [-86.5, -81.5], gaps: 0.2 },
    { x: [14, 32], z: [-122, -78] },
  ],
  islets: [
    [-15, -91, 4.4],
    [-25, -38, 3.6],
    [24, -26, 4],
    [20, -60, 3],
    [45, -100, 4.4],
    [0, -124, 3.6],
  ],
  start: [0, 1.5],
  gate: [23, -118],
  gems: [
    [1.5, -6],
    [8.5, -15],
    [-6, -22],
    [8, -31],
    [0, -51],
    [0, -66],
    [-4.5, -85],
    [29, -90],
    [19, -101],
    [29, -109],
  ],
  pickups: [
    [[-2, -37], 'velvet'],
    [[16.5, -84], 'gold'],
  ],
  postcard: { from: [17, 7, -36], to: [-12, 2.5, -68] },
  build(site) {
    const [pillar, needle, jar] = [column(6.4, 0.85), obelisk(7, 2.3), urn(1)]

    site.put(wall({ length: 11, height: 4.2, ruin: [0.3, 0.4], creepers: 2 }), -4.9, -0.6, ACROSS)
    site.put(jar, 4.7, 4.7)
    site.put(rubble(3), 4.2, -4)

    // The great court, striped by whatever still stands on its sunward side.
    site.put(needle, -8.5, -14)
    site.put(wall({ length: 9, height: 5.4, arches: 2, creepers: 2 }), -10.6, -25.5, ACROSS)
    site.put(needle, -8.5, -32.5)
    site.put(wall({ length: 5, height: 3.6, ruin: [0.2, 0.3], creepers: 1 }), -6, -37, ACROSS)
    site.put(obelisk(5.5, 2.4), 1, -19.5)
    site.put(wall({ length: 4.4, height: 3.6, ruin: [0, 0.5], creepers: 1 }), 0, -33, ACROSS - 0.3)
    site.put(column(3.2, 0.85, true), 3.5, -26.5)
    site.put(rubble(4), 6, -23.5)
    colonnade(site, [10.2, -20], [10.2, -26], 3, 5, 0.55)
    site.put(pine(3, [times(PALETTE.blossom, 0.45), PALETTE.blossom]), 9, -37)

    // The causeway has no shade of its own. Two ferries pass each other beside it.
    for (const [x, color, delay] of [
      [-8, PALETTE.coral, 0],
      [-12, PALETTE.saffron, 13],
    ] as const) {
      site.move(ferry(color), (seconds) => ({
        position: [x, SEA_LEVEL + 0.08 * Math.sin(1.3 * seconds), lerp(-47, -76, swing(seconds + delay, 26))],
        rotation: turn(0, 0.015 * Math.sin(0.9 * seconds), 0.025 * Math.sin(1.1 * seconds + x)),
      }))
    }

    windmill(site, -15, -91, 0.9)
    site.put(needle, -0.5, -84)

    // The temple.
    site.put(wall({ length: 6.4, height: 5.4, thickness: 1.6, arches: 1, creepers: 1 }), 14.6, -84, ACROSS)
    colonnade(site, [16, -93], [16, -103], 3, 6.4, 0.85)
    colonnade(site, [30.4, -95], [30.4, -105], 3, 6.4, 0.85)
    site.put(wall({ length: 6, height: 3.6, ruin: [0.5, 0], creepers: 1 }), 15.4, -112, ACROSS)
    site.put(pillar, 23, -96)
    site.put(rubble(5), 25.5, -101)
    for (const x of [20, 26]) site.put(jar, x, -115.6)
    cypresses(
      site,
      [-25, -38],
      [-23.4, -36.4],
      [20, -60],
      [21.2, -58.6],
      [0, -124],
      [1.8, -123],
      [16, -120],
      [30, -120],
    )
    windmill(site, 24, -26, -0.8)
    windmill(site, 45, -100, -0.6)
  },
}
