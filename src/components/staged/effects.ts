import { line, trail } from '../line.ts'
import { particles } from '../particles.ts'
import { screenSpace } from '../screen-space.ts'
import { sprite } from '../sprite.ts'
import { label } from '../text.ts'

export const effects = {
  Sprite: sprite,
  Particles: particles,
  Text: label,
  ScreenSpace: screenSpace,
  Line: line,
  Trail: trail,
}
