import { createWorld } from 'bitecs'
import { createGovernor, createRenderer, type Renderer } from 'relievo'
import { createOverlay } from 'relievo/overlay'
import type { Game } from './game.ts'
import { listen, type Command } from './input.ts'
import type { Level } from './level.ts'
import { LEVELS } from './levels/index.ts'
import { loadLevel, restart, unloadLevel } from './load-level.ts'
import { present } from './present.ts'
import { openSave } from './save.ts'
import { applySettings, type Settings } from './settings.ts'
import { simulate } from './simulate.ts'
import { createSound } from './sound.ts'
import { createStage, setMood } from './stage.ts'
import { followBall, showPostcard } from './systems/follow-ball.ts'
import { element } from './ui/dom.ts'
import { say, updateHud } from './ui/hud.ts'
import {
  bindButtons,
  fillResult,
  fillTitle,
  moveFocus,
  pressControl,
  showFailure,
  showScreen,
  type Screen,
} from './ui/menus.ts'
import { createSettingsPanel } from './ui/settings-panel.ts'

/** The most game time that one frame covers, in seconds. On a slower device the game slows down, and stays fair. */
const LONGEST_FRAME = 0.1

/** The game in its page: one world and one renderer, and the screens that lead from level to level. */
export class App {
  readonly world = createWorld()
  readonly stage = createStage(this.world)
  readonly renderer: Renderer
  game = loadLevel(this.world, LEVELS[0])
  screen: Screen = 'loading'

  private readonly governor = createGovernor(this.world, { targetFps: 60 })
  private readonly save = openSave(() => localStorage)
  private readonly sound = createSound()
  private readonly steering
  private readonly panel

  constructor(canvas: HTMLCanvasElement) {
    this.renderer = createRenderer({ world: this.world, canvas })
    const overlay = createOverlay(this.renderer, { visible: false, key: 'F3' })
    this.steering = listen(canvas, element('#stick'), (command) => this.obey(command))
    this.panel = createSettingsPanel(
      () => this.save.settings,
      (changes) => this.change(changes),
      overlay,
    )
    bindButtons({
      play: () => this.play(),
      pause: () => this.pause(),
      resume: () => this.show('playing'),
      mute: () => this.obey('mute'),
      settings: () => this.panel.open(),
      title: () => this.visit(this.game.level, 'title'),
      choose: (id) => this.visit(LEVELS.find((level) => level.id === id) as Level, 'title'),
      next: () => this.visit(this.neighbour(1), this.neighbour(1) === LEVELS[0] ? 'title' : 'playing'),
    })
    addEventListener('blur', () => this.pause())
    addEventListener('dragenter', () => this.pause())
    document.addEventListener('visibilitychange', () => this.pause())
    this.visit(LEVELS[0], 'title')
  }

  /** One frame, `elapsed` seconds after the last. */
  frame(elapsed: number): void {
    this.game.steering = this.steering()
    const { game, stage, screen } = this
    if (screen === 'loading' || screen === 'failed') return
    const dt = screen === 'paused' ? 0 : Math.min(elapsed, LONGEST_FRAME)
    const { quality, sound } = this.save.settings

    if (screen === 'playing') simulate(game, dt)
    // Behind the title, time passes for the sun and the mills alone.
    if (screen === 'title') game.run.seconds += dt
    this.compose(dt)
    updateHud(game, stage)
    this.sound.play(game.run, screen === 'playing' ? game.run.heat * game.run.exposure : 0, sound)
    game.run.events.length = 0
    if (screen === 'playing' && game.run.outcome !== 'rolling') this.finish(game)

    if (quality === 'auto') this.governor.update(elapsed)
    this.renderer.render(dt)
  }

  private compose(dt: number): void {
    const aspect = innerWidth / Math.max(innerHeight, 1)
    present(this.game, this.stage, dt)
    if (this.screen === 'title' || this.screen === 'loading') showPostcard(this.game, this.stage, aspect)
    else followBall(this.game, this.stage, aspect, dt)
  }

  private show(screen: Screen): void {
    this.screen = screen
    showScreen(screen)
  }

  /** Builds a level if it is not the current one, and waits until it can be drawn without a stutter. */
  private visit(level: Level, then: 'title' | 'playing'): void {
    const load = async (): Promise<void> => {
      fillTitle(level, this.save)
      this.show('loading')
      if (level !== this.game.level) {
        // Building takes a moment, so the curtain falls first.
        await new Promise((resolve) => setTimeout(resolve, 200))
        unloadLevel(this.game)
        this.game = loadLevel(this.world, level)
      }
      restart(this.game)
      setMood(this.stage, level.mood)
      this.applySettings()
      this.compose(0)
      await this.renderer.ready()
      if (then === 'playing') this.play()
      else this.show('title')
    }
    load().catch((error: unknown) => {
      this.screen = 'failed'
      showFailure(error)
    })
  }

  private play(): void {
    const { game, stage } = this
    this.sound.wake()
    restart(game)
    this.show('playing')
    followBall(game, stage, innerWidth / Math.max(innerHeight, 1), Infinity)
    say(game.level.name, game.level.hint)
  }

  private pause(): void {
    if (this.screen === 'playing') this.show('paused')
  }

  private finish(game: Game): void {
    const { level, run } = game
    const isRecord = run.outcome === 'won' && this.save.recordTime(level.id, run.seconds)
    fillResult(game, this.save.bestTime(level.id), isRecord)
    this.show(run.outcome === 'won' ? 'won' : 'burnt')
  }

  private neighbour(step: number): Level {
    return LEVELS[(LEVELS.indexOf(this.game.level) + step + LEVELS.length) % LEVELS.length]
  }

  private change(changes: Partial<Settings>): void {
    this.save.change(changes)
    this.applySettings()
  }

  private applySettings(): void {
    const { settings } = this.save
    if (settings.quality !== 'auto') this.governor.reset()
    applySettings(this.stage, settings)
    element('#mute').ariaPressed = String(!settings.sound)
  }

  private obey(command: Command): void {
    const { screen } = this
    const onTitle = screen === 'title' && !document.querySelector('dialog[open]')
    if (screen === 'loading' || screen === 'failed') return
    if (command === 'mute') this.change({ sound: !this.save.settings.sound })
    if (command === 'confirm') pressControl()
    if (command === 'restart' && screen !== 'title' && !this.panel.close()) this.play()
    if (command === 'pause' && !this.panel.close()) {
      if (screen === 'paused') this.show('playing')
      else this.pause()
    }
    if (command === 'previous' || command === 'next') {
      const step = command === 'next' ? 1 : -1
      if (onTitle) this.visit(this.neighbour(step), 'title')
      else moveFocus(step)
    }
  }
}
