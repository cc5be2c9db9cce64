import type { MapContent } from '../../src/assets/environment/environment-map.ts'
import { uniformEnvironment } from '../../src/assets/environment/image-map.ts'

/** Local light reaches surfaces through the environment's shader, so a world that has no sky is given this one. */
export const blackSky = uniformEnvironment([0, 0, 0]) as MapContent
