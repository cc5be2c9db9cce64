/** What the page says of a suite before its code is fetched. */
export interface Entry {
  about: string
  /** On llvmpipe with two cores. A GPU is quicker, but not at ray-traced truth. */
  minutes: number
  /** Whether `minutes` was measured. The others are estimates. */
  timed?: boolean
  needsData: boolean
}

const alone = (minutes: number, about: string): Entry => ({ about, minutes, needsData: false })
const timed = (seconds: number, about: string): Entry => ({ ...alone(seconds / 60, about), timed: true })
const onData = (minutes: number, about: string): Entry => ({ about, minutes, needsData: true })

export const CATALOGUE: Record<string, Entry | undefined> = {
  frame: alone(1, 'Times a whole frame of 200,000 moving triangles, beside three.js, PlayCanvas and Babylon.js.'),
  script: alone(2, 'Measures the script time, memory and garbage of a frame, with many entities.'),
  scale: timed(17, 'Checks that script time follows what changed, in an open world and under 32 shadowed lamps.'),
  detail: timed(15, 'Times the knots with LevelOfDetail beside three.js, and measures what the picture loses.'),
  start: timed(11, 'Times the way from loaded assets to the first complete frame.'),
  ecs: timed(10, 'Checks that a world stays quick after many entities have come and gone.'),
  effects: alone(2, 'Times particles, sprites and text.'),
  lights: onData(5, 'Times a dungeon with 32 lights, beside three.js, PlayCanvas and Babylon.js.'),
  fight: onData(1, 'Times a whole fight of 30 knights, with every kind of effect.'),
  shadows: onData(10, 'Counts wrong shadow pixels against ray casts, and times the pass beside three.js.'),
  occlusion: onData(10, 'Compares ambient occlusion with ray tracing, and with N8AO and GTAO.'),
  materials: onData(10, 'Compares radiance materials with the exact integral, and with three.js.'),
  environment: onData(5, "Compares the sky's light on standard materials with three.js's."),
  illumination: onData(10, 'Compares global illumination with path-traced pictures, and times it.'),
  multiview: onData(10, 'Compares synthesised views with drawing them all, in time and in error.'),
  gltf: onData(10, 'Loads and draws the Khronos sample models beside three.js, and times a crowd.'),
  animation: onData(2, 'Times layered clips beside three.js, and a crowd that is out of sight.'),
  raycast: onData(1, 'Times ray casts on the CPU, beside three.js.'),
}
