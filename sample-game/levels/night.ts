import { column, obelisk, rubble, wall } from '../art/masonry.ts'
import { pine, urn } from '../art/plants.ts'
import type { Level } from '../level.ts'
import { add, around, lerp, swing, TURN, unit } from '../maths.ts'
import { colonnade, cypresses, windmill } from './landmarks.ts'

const ACROSS = TURN / 4

export const night: Level = {
  id: 'night',
  name: 'Night',
  hint: 'Lanterns are kind. Searchlights are not.',
  mood: {
    haze: 0.1,
    clouds: 0.25,
    skyLight: 3,
    ballBrightness: 3,
    sunHeight: 1,
    keyLight: { color: [0.4, 0.56, 1], intensity: 0.75 },
    fillLight: { color: [0.25, 0.35, 1], intensity: 0.25 },
    sea: { baseColor: [1, 0.6, 0.8], emissive: [0.002, 0.008, 0.02] },
    fog: { color: [0.035, 0.055, 0.12], density: 0.006 },
  },
  // The moon stands opposite: ahead, and to the right.
  sun: (seconds) => unit([lerp(-0.9, -0.4, swing(seconds, 240)), -0.6, 1]),
  secondsToBurn: 0.85,
  floors: [
    { x: [-6, 6], z: [-8, 6] },
    { x: [-10, 10], z: [-32, -8] },
    { x: [-3.5, 3.5], z: [-59.2, -32], gaps: 0.15 },
    { centre: [0, -70], radius: 11.5 },
    { x: [-2.5, 2.5], z: [-88, -81], gaps: 0.2 },
    { x: [-12, 12], z: [-118, -88] },
  ],
  islets: [
    [-16, -27, 2.6],
    [11, -52, 2.4],
    [-18, -108, 2.6],
    [18, -100, 2.6],
    [23, -20, 4.4],
    [-24, -62, 4.4],
    [25, -76, 3],
  ],
  start: [0, 2],
  gate: [0, -114],
  gems: [
    [0, -5],
    [-6, -18],
    [6.5, -20],
    [0, -27],
    [0, -41],
    [0, -52],
    [7, -70],
    [0, -77],
    [-7, -70],
    [-7, -97],
    [7, -103],
    [0, -107],
  ],
  pickups: [
    [[0, -33], 'carPaint'],
    [[-2, -60.5], 'velvet'],
    [[0, -86], 'chrome'],
  ],
  postcard: { from: [-15, 9, -44], to: [3, 3, -76] },
  build(site) {
    const [stone, jar] = [obelisk(2.6, 1.3), urn(1)]

    site.put(wall({ length: 10, height: 4.8, arches: 2, creepers: 2 }), -5, -2, ACROSS)
    site.put(pine(1), 4, 1)
    site.put(jar, -4.7, 4.7)

    // One beam, and walls to wait behind.
    site.searchlight(-16, -27, 9, (t) => [lerp(-7, 7, swing(t, 7)), 0, lerp(-16, -26, swing(t, 14))])
    site.put(wall({ length: 4, height: 2.4, ruin: [0.3, 0], creepers: 1 }), -2.5, -15, ACROSS + 0.5)
    site.put(wall({ length: 4, height: 2.4, ruin: [0, 0.4] }), 3, -24, ACROSS)
    site.put(rubble(2), -7, -29)
    colonnade(site, [8.4, -11], [8.4, -17], 3)

    // A beam patrols the bridge. Let it pass from behind a pier.
    site.searchlight(11, -52, 8, (t) => [0, 0, lerp(-37, -56, swing(t, 8))])
    for (const z of [-39, -47.5]) site.put(wall({ length: 3, height: 3, thickness: 0.9 }), 2.4, z, ACROSS + 0.35)

    // The lighthouse. Go round between its two beams.
    const lighthouse = site.ground(0, -70)
    site.searchlight(
      0,
      -70,
      7,
      ...[0, TURN / 2].map((lead) => (t: number) => add(lighthouse, around(0.62 * t + lead, 7.5))),
    )
    for (let i = 0.5; i < 4; i++) {
      const [x, , z] = add(lighthouse, around((TURN * i) / 4, 4.4))
      site.put(stone, x, z, (TURN * i) / 4)
    }

    // Two beams cross before the gate.
    site.searchlight(-18, -108, 9, (t) => [lerp(-8, 8, swing(t, 6.5)), 0, lerp(-95, -100, swing(t, 13))])
    site.searchlight(18, -100, 9, (t) => [lerp(8, -8, swing(t, 5)), 0, lerp(-102, -108, swing(t, 15))])
    site.put(wall({ length: 7, height: 5.4, thickness: 1.6, arches: 1, creepers: 1 }), 0, -89)
    site.put(column(4.4, 0.8), -2.5, -98.5)
    site.put(column(3, 0.8, true), 3.5, -106.5)
    site.put(rubble(6), 9, -92)

    const lanterns = [
      [-3, -2],
      [4.4, -6],
      [-8.3, -11],
      [8.3, -29.5],
      [-2.6, -35.5],
      [-2.6, -45],
      [-2.6, -55],
      [-7, -62.5],
      [7, -62.5],
      [7, -77.5],
      [-7, -77.5],
      [-5, -91.5],
      [5, -91.5],
      [-3, -111],
      [3, -111],
    ]
    for (const [x, z] of lanterns) site.lantern(x, z)
    cypresses(site, [-7.5, -115.5], [7.5, -115.5], [-10, -113], [10, -113], [25, -76], [26.2, -74.6])
    windmill(site, 23, -20, -0.6)
    windmill(site, -24, -62, 0.7)
  },
}
