import type { Color, Vec2 } from 'relievo'
import { column, lintel } from '../art/masonry.ts'
import { cypress } from '../art/plants.ts'
import { millWheel, WINDMILL_HUB, windmillSails, windmillTower } from '../art/sails.ts'
import type { Site } from '../level.ts'
import { add, around, lerp, turn } from '../maths.ts'

// Groups of models that several levels use.

/** A wheel of level sails. A positive `speed`, in radians a second, turns it anticlockwise from above. */
export function sunMill(site: Site, x: number, z: number, radius: number, speed: number, color?: Color): void {
  site.put(column(1.6, 0.7, true), x, z)
  site.move(millWheel(radius, color), (seconds) => ({ position: site.ground(x, z), rotation: turn(speed * seconds) }))
}

export function windmill(site: Site, x: number, z: number, yaw: number): void {
  site.put(windmillTower(), x, z, yaw)
  const position = add(site.ground(x, z), around(yaw, WINDMILL_HUB[2], WINDMILL_HUB[1]))
  site.move(windmillSails(), (seconds) => ({ position, rotation: turn(yaw, 0, -0.4 * seconds + x) }))
}

/** A row of columns under one beam. */
export function colonnade(site: Site, [x0, z0]: Vec2, [x1, z1]: Vec2, count: number, height = 4.4, radius = 0.5): void {
  const model = column(height, radius)
  for (let i = 0; i < count; i++)
    site.put(model, lerp(x0, x1, i / (count - 1)), lerp(z0, z1, i / (count - 1)), (i * Math.PI) / 2)
  const beam = lintel(Math.hypot(x1 - x0, z1 - z0) + 3 * radius, 2.6 * radius)
  site.put(beam, (x0 + x1) / 2, (z0 + z1) / 2, Math.atan2(z0 - z1, x1 - x0), height)
}

export function cypresses(site: Site, ...places: Vec2[]): void {
  const models = [cypress(6.5), cypress(5)]
  places.forEach(([x, z], i) => site.put(models[i % models.length], x, z, 2 * i))
}
