import type { Vec2 } from 'relievo'
import { cistern as pool, hallWall, ROOF_HEIGHT, roofBay } from '../art/hall.ts'
import { column, wall } from '../art/masonry.ts'
import { PALETTE } from '../art/palette.ts'
import { urn } from '../art/plants.ts'
import type { Level } from '../level.ts'
import { lerp, swing, TURN, unit } from '../maths.ts'

const ACROSS = TURN / 4
const [WIDTH, BAY] = [28, 14]
const [SOUTH, NORTH] = [21, -77]

/** For each bay from the south, how far east its opening is, and that opening's radius. */
const OPENINGS: Vec2[] = [
  [6, 2.6],
  [-8, 2.4],
  [0, 3.6],
  [1, 3.8],
  [-1, 4.2],
  [0, 3.8],
  [5, 2.8],
]

export const cistern: Level = {
  id: 'cistern',
  name: 'Cistern',
  hint: 'Only the shafts burn. Let them pass.',
  indoors: true,
  mood: {
    haze: 0.15,
    clouds: 0.15,
    skyLight: 1.4,
    sunHeight: 1,
    keyLight: { color: [1, 0.94, 0.84], intensity: 12 },
    fillLight: { color: [0.35, 0.62, 1], intensity: 0.6 },
    sea: { baseColor: [1, 1, 1], emissive: [0, 0, 0] },
    fog: { color: [0.3, 0.33, 0.33], density: 0.008 },
  },
  // A day passes in half a minute, so the shafts sweep the hall from side to side.
  sun: (seconds) => unit([lerp(-0.36, 0.36, swing(seconds + 3, 26)), 1, 0.1]),
  secondsToBurn: 1,
  floors: [
    { x: [-6, 6], z: [-7, 6], polished: true },
    { x: [-2.5, 2.5], z: [-22, -7], polished: true },
    { x: [-8, 8], z: [-36, -22], polished: true },
    { x: [-2.5, 2.5], z: [-50, -36], polished: true, gaps: 0.2 },
    { x: [-8, 8], z: [-75, -50], polished: true },
  ],
  islets: [],
  start: [0.5, 3],
  gate: [0, -71],
  gems: [
    [-3.5, -3],
    [0, -15.5],
    [-5, -29],
    [5.5, -29],
    [0, -43.5],
    [5, -57],
    [-5, -58],
    [0, -65],
  ],
  pickups: [
    [[0, -23.5], 'gold'],
    [[0, -51.5], 'chrome'],
  ],
  postcard: { from: [5.5, 2.6, -19], to: [-3, 4.4, -46] },
  build(site) {
    for (const model of pool([-WIDTH / 2, WIDTH / 2], [NORTH, SOUTH])) site.put(model, 0, 0)
    const end = hallWall(WIDTH, PALETTE.glaze)
    site.put(end, 0, NORTH)
    site.put(end, 0, SOUTH, TURN / 2)

    const sides = [hallWall(BAY, PALETTE.terracotta), hallWall(BAY, PALETTE.glaze)]
    const arcade = wall({ length: BAY - 0.3, height: 7.8, arches: 3, thickness: 1, creepers: 1 })
    const [pillar, flowers, jar] = [column(ROOF_HEIGHT + 1.1, 0.95), urn(1), urn(2)]
    OPENINGS.forEach(([x, radius], i) => {
      const z = SOUTH - BAY * (i + 0.5)
      site.put(roofBay([WIDTH + 2, BAY], x, radius), 0, z, 0, ROOF_HEIGHT)
      site.shaft(x, z, radius)
      for (const side of [-1, 1]) {
        site.put(sides[(side + 1) / 2], (side * WIDTH) / 2, z, -side * ACROSS)
        site.put(arcade, side * (WIDTH / 2 - 0.5), z, ACROSS, -2)
        if (i > 0) site.put(pillar, side * 9.8, z + BAY / 2, i, -2)
      }
    })
    for (const [x, z] of [
      [4.8, -5.8],
      [6.8, -23.2],
      [6.8, -34.8],
      [6.8, -51.2],
      [5.6, -68],
    ]) {
      site.put(flowers, -x, z)
      site.put(jar, x, z)
    }
  },
}
