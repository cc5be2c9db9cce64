import { column, obelisk, rubble, wall } from '../art/masonry.ts'
import { PALETTE } from '../art/palette.ts'
import { pine, urn } from '../art/plants.ts'
import { awning } from '../art/sails.ts'
import type { Level } from '../level.ts'
import { lerp, swing, TURN, unit } from '../maths.ts'
import { colonnade, cypresses, sunMill, windmill } from './landmarks.ts'

const ACROSS = TURN / 4

export const noon: Level = {
  id: 'noon',
  name: 'Noon',
  hint: 'Sunlight heats you. Roll from shade to shade.',
  mood: {
    haze: 0.15,
    clouds: 0.28,
    skyLight: 0.9,
    sunHeight: 1,
    keyLight: { color: [1, 0.87, 0.66], intensity: 3.5 },
    fillLight: { color: [0.12, 0.35, 1], intensity: 0.55 },
    sea: { baseColor: [1, 0.85, 0.9], emissive: [0, 0.02, 0.03] },
    fog: { color: [0.5, 0.68, 0.85], density: 0.004 },
  },
  // It crosses overhead from the left, so the shadows change sides during a run.
  sun: (seconds) => unit([lerp(-0.7, 0.7, swing(seconds + 12, 150)), 1, 0.3]),
  secondsToBurn: 4.5,
  floors: [
    { x: [-8, 8], z: [-12, 7] },
    { x: [-6.5, 6.5], z: [-32, -12] },
    { x: [-2.5, 2.5], z: [-36.7, -32] },
    { centre: [0, -45], radius: 9 },
    { x: [8.3, 17], z: [-47.5, -42.5] },
    { x: [17, 35], z: [-55, -37] },
    { x: [23, 29], z: [-73, -55], rise: 2.4 },
    { x: [23, 29], z: [-75.8, -73], y: 2.4 },
    { centre: [26, -83], radius: 8, y: 2.4 },
    { x: [23.5, 28.5], z: [-95, -90.3], y: 2.4 },
    { x: [18, 34], z: [-112, -95], y: 2.4 },
  ],
  islets: [
    [-19, -24, 4.6],
    [19, -14, 3.4],
    [-17, -62, 4],
    [8, -76, 5],
    [47, -66, 4.4],
    [44, -104, 3.6],
    [6, -112, 3],
  ],
  start: [0.6, 2.4],
  gate: [26, -108],
  gems: [
    [-3, -7],
    [-2.6, -19],
    [2.8, -27],
    [-5.5, -45],
    [0, -50.5],
    [31, -42],
    [26, -64],
    [31, -83],
    [21, -83],
  ],
  pickups: [
    [[13, -45], 'chrome'],
    [[26, -53], 'carPaint'],
  ],
  postcard: { from: [17, 10, -21], to: [-2, 1.5, -50] },
  build(site) {
    const [tree, otherTree, jar, flowers] = [pine(1), pine(2), urn(2), urn(1)]

    // The first court teaches the rule: an awning, a short dash, a tree.
    site.put(awning(7, 4), -0.6, 2.6)
    site.put(tree, -5.4, -5.6)
    site.put(wall({ length: 15, height: 5.4, arches: 3, creepers: 3 }), 0, -11.2)
    site.put(column(2.6, 0.55, true), 6.2, -3)
    site.put(rubble(1), 5.8, -5.4)
    for (const x of [-6.7, 6.7]) site.put(x < 0 ? flowers : jar, x, 5.7)

    // A roofless nave, shaded on one side or the other as the sun crosses.
    site.put(wall({ length: 18, height: 5.4, arches: 4, creepers: 2, ruin: [0, 0.1] }), -5.2, -22.5, ACROSS)
    colonnade(site, [5, -15], [5, -21], 3)
    site.put(column(3, 0.5, true), 5, -24.2)
    site.put(column(1.5, 0.5, true), 5, -27.4)
    site.put(awning(5.6, 3, PALETTE.saffron), 0.6, -23)
    site.put(wall({ length: 7, height: 4.8, thickness: 1.6, arches: 1, creepers: 1 }), 0, -31)

    sunMill(site, 0, -45, 8.2, -0.3)
    site.put(wall({ length: 6.4, height: 4.8, thickness: 1.8, arches: 1 }), 17.8, -45, ACROSS)

    // The garden.
    site.put(otherTree, 22, -41)
    site.put(tree, 32.4, -45.5, 2)
    site.put(otherTree, 22.5, -51, 4)
    site.put(obelisk(4.5, 1.3), 27, -46)
    site.put(wall({ length: 5, height: 3, ruin: [0.7, 0], creepers: 1 }), 32, -54)
    site.put(rubble(2), 28, -38.8)
    site.put(flowers, 33.6, -38.4)

    // The climb, and the second mill.
    for (const z of [-59, -67.5])
      site.put(wall({ length: 7, height: 6, thickness: 2, arches: 1, creepers: 1 }), 26, z, 0, -0.2)
    sunMill(site, 26, -83, 7.4, 0.38, PALETTE.indigo)

    site.put(awning(6.4, 3.2, PALETTE.indigo), 26, -96.6)
    site.put(tree, 20.8, -102.5, 1)
    site.put(otherTree, 31.2, -102.5, 3)
    for (const x of [23, 29]) site.put(flowers, x, -105.6)
    cypresses(
      site,
      [19.6, -109],
      [32.4, -109.5],
      [18.4, -14.6],
      [20.4, -13],
      [-17.8, -62],
      [-15.6, -61],
      [44, -104],
      [45.6, -102.6],
      [6, -112],
    )
    windmill(site, -19, -24, 0.7)
    windmill(site, 8, -76, 0.3)
    windmill(site, 47, -66, -0.5)
  },
}
