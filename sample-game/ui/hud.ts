import { Wearing } from '../components.ts'
import { FINISHES } from '../finishes.ts'
import type { Game } from '../game.ts'
import { clamp } from '../maths.ts'
import { element, formatTime, setText } from './dom.ts'

const SECONDS_SAID = 4.5

const hud = element('#hud')
const [gems, clock, meter, toast] = ['#gems', '#clock', '#heat', '#toast'].map((id) => element(id))
let sinceSaid = SECONDS_SAID

export function updateHud(game: Game, dt: number): void {
  const { run, level } = game
  setText(gems, `${level.gems.length - run.gemsLeft} / ${level.gems.length}`)
  setText(clock, formatTime(run.seconds))
  hud.style.setProperty('--heat', run.heat.toFixed(3))
  hud.classList.toggle('lit', run.exposure > 0.5)
  meter.ariaValueNow = String(Math.round(100 * run.heat))
  sinceSaid += dt
  toast.style.opacity = clamp(Math.min(5 * sinceSaid, 1.5 * (SECONDS_SAID - sinceSaid))).toFixed(2)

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
  sinceSaid = 0
}
