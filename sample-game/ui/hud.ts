import { hasComponent } from 'bitecs'
import { mat4, vec3 } from 'gl-matrix'
import { componentsOf, worldMatrix } from 'relievo'
import { Wearing } from '../components.ts'
import { FINISHES } from '../finishes.ts'
import { BALL_RADIUS, type Game } from '../game.ts'
import type { Stage } from '../stage.ts'
import { drawnPosition } from '../systems/place-ball.ts'
import { element, formatTime, setText } from './dom.ts'

const hud = element('#hud')
const [gems, clock, meter, halo, toast] = ['#gems', '#clock', '#heat', '#halo', '#toast'].map((id) => element(id))

export function updateHud(game: Game, stage: Stage): void {
  const { run, level } = game
  setText(gems, `${level.gems.length - run.gemsLeft} / ${level.gems.length}`)
  setText(clock, formatTime(run.seconds))
  hud.style.setProperty('--heat', run.heat.toFixed(3))
  hud.classList.toggle('lit', run.exposure > 0.5)
  meter.ariaValueNow = String(Math.round(100 * run.heat))
  placeHalo(game, stage)

  for (const { kind } of run.events) {
    const finish = FINISHES[Wearing.finish[game.ball]]
    if (kind === 'finish') say(finish.name, finish.blurb)
    if (kind === 'splash') say('Splash', 'Back to the last shade.')
    if (kind === 'gateOpen') say('The gate is open', 'Roll through it.')
    if (kind === 'gateShut')
      say('The gate is shut', `It wants ${run.gemsLeft} more ${run.gemsLeft > 1 ? 'gems' : 'gem'}.`)
  }
}

/** Shows a message for a few seconds. */
export function say(heading: string, text: string): void {
  setText(element('b', toast), heading)
  setText(element('span', toast), text)
  toast.animate({ opacity: [0, 1, 1, 0], offset: [0, 0.05, 0.85, 1] }, 4500)
}

/** The heat is also a ring around the ball, where the player is looking. A 3D display has no one place for it. */
function placeHalo({ world, run }: Game, { camera }: Stage): void {
  const { Camera, Multiview } = componentsOf(world)
  const viewFromWorld = mat4.invert([], worldMatrix(world, camera)) as mat4
  const [x, y, z] = vec3.transformMat4([], drawnPosition(run), viewFromWorld)
  const pixelsPerMetre = innerHeight / (2 * -z * Math.tan(Camera.fovY[camera] / 2))
  halo.hidden = hasComponent(world, camera, Multiview) || z > -1
  halo.style.translate = `${x * pixelsPerMetre}px ${-y * pixelsPerMetre}px`
  halo.style.setProperty('--radius', `${1.75 * BALL_RADIUS * pixelsPerMetre}px`)
}
