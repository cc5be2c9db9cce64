import { createWorld } from 'bitecs'
import { createGovernor, createRenderer, type Renderer } from 'relievo'
import { createOverlay } from 'relievo/overlay'
import { isXrSupported } from 'relievo/xr'
import type { Game } from './game.ts'
import { wearHeadset, type Headset } from './headset.ts'
import { listen, type Command } from './input.ts'
import type { Level } from './level.ts'
import { LEVELS } from './levels/index.ts'
import { loadLevel, restart, unloadLevel } from './load-level.ts'
import { present } from './present.ts'
import { openSave } from './save.ts'
import { applySettings, QUILT, type Settings } from './settings.ts'
import { simulate } from './simulate.ts'
import { createSound } from './sound.ts'
import { createStage, setMood } from './stage.ts'
import { followBall, showPostcard } from './systems/follow-ball.ts'
import { revealBall } from './systems/reveal-ball.ts'
import { ringBall } from './systems/ring-ball.ts'
import { element, setText } from './ui/dom.ts'
import { say, updateHud } from './ui/hud.ts'
import {
  bindButtons,
  fillResult,
  fillTitle,
  moveFocus,
  press,
  showFailure,
  showScreen,
  type Screen,
} from './ui/menus.ts'
import { showToEveryView } from './ui/placard.ts'
import { showToBothEyes } from './ui/second-eye.ts'
import { createSettingsPanel } from './ui/settings-panel.ts'

/** The most game time that one frame covers, in seconds. On a slower device the game slows down, and stays fair. */
const LONGEST_FRAME = 0.1
/** After a run the player is still steering, and the menu is still fading in. For this long it ignores arrows and taps. */
const SECONDS_TO_SETTLE = 1

/** The game in its page: one world and one renderer, and the screens that lead from level to level. */
export class App {
  readonly world = createWorld()
  readonly stage = createStage(this.world)
  readonly renderer: Renderer
  game = loadLevel(this.world, LEVELS[0])
  screen: Screen = 'loading'
  /** While there is one, it calls for the frames in place of the page. */
  headset: Headset | null = null

  private readonly governor = createGovernor(this.world, { targetFps: 60 })
  private readonly save = openSave(() => localStorage)
  private readonly sound = createSound()
  private readonly steering
  private readonly panel
  private settling = 0
  private isContextLost = false

  constructor(private readonly canvas: HTMLCanvasElement) {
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
      settings: () => (this.headset ? undefined : this.panel.open()),
      headset: () => void this.wearHeadset(),
      reload: () => location.reload(),
      title: () => this.visit(this.game.level, 'title'),
      choose: (id) => this.visit(LEVELS.find((level) => level.id === id) as Level, 'title'),
      next: () => this.visit(this.neighbour(1), this.neighbour(1) === LEVELS[0] ? 'title' : 'playing'),
    })
    addEventListener('blur', () => this.pause())
    addEventListener('dragenter', () => this.pause())
    document.addEventListener('visibilitychange', () => this.pause())
    canvas.addEventListener('webglcontextlost', () => this.setContextLost(true))
    canvas.addEventListener('webglcontextrestored', () => this.setContextLost(false))
    void isXrSupported().then((isSupported) => (element('#headset').hidden = !isSupported))
    this.visit(LEVELS[0], 'title')
  }

  /** One frame, `elapsed` seconds after the last. */
  frame(elapsed: number): void {
    this.game.steering = this.steering(this.headset?.update())
    this.settling -= elapsed
    document.body.classList.toggle('settling', this.settling > 0)
    if (this.screen !== 'loading' && this.screen !== 'failed' && !this.isContextLost) this.advance(elapsed)
    showToBothEyes(this.save.settings.display === 'sideBySide')
  }

  private advance(elapsed: number): void {
    const { game, screen } = this
    const dt = screen === 'paused' ? 0 : Math.min(elapsed, LONGEST_FRAME)
    const { quality, sound } = this.save.settings

    if (screen === 'playing') simulate(game, dt)
    // Behind the title, time passes for the sun and the mills alone.
    if (screen === 'title') game.run.seconds += dt
    this.compose(dt)
    updateHud(game, dt)
    this.sound.play(game.run, screen === 'playing' ? game.run.heat * game.run.exposure : 0, sound)
    game.run.events.length = 0
    if (screen === 'playing' && game.run.outcome !== 'rolling') this.finish(game)

    showToEveryView(this.stage, this.isQuilt, this.screen === 'playing', this.aspect)
    if (quality === 'auto') this.governor.update(elapsed)
    this.renderer.render(dt)
  }

  private compose(dt: number): void {
    const { game, stage } = this
    const isPostcard = this.screen === 'title' || this.screen === 'loading'
    present(game, stage, dt)
    if (isPostcard) showPostcard(game, stage, this.aspect)
    else followBall(game, stage, this.aspect, dt)
    ringBall(game, stage)
    revealBall(game, isPostcard ? null : stage.eye, dt)
  }

  private get isQuilt(): boolean {
    return this.save.settings.display === 'quilt' && !this.headset
  }

  /** Of one view. */
  private get aspect(): number {
    return (this.canvas.clientWidth / this.canvas.clientHeight || 1) * (this.isQuilt ? QUILT.rows / QUILT.columns : 1)
  }

  private show(screen: Screen): void {
    this.screen = screen
    this.settling = screen === 'won' || screen === 'burnt' ? SECONDS_TO_SETTLE : 0
    document.body.classList.toggle('settling', this.settling > 0)
    showScreen(this.isContextLost ? 'lost' : screen)
  }

  /** Relievo restores itself. The game only has to wait, and to say why. */
  private setContextLost(isLost: boolean): void {
    this.isContextLost = isLost
    this.panel.close()
    this.show(this.screen === 'playing' ? 'paused' : this.screen)
  }

  private async wearHeadset(): Promise<void> {
    if (this.headset) return
    try {
      const [frame, obey] = [this.frame.bind(this), this.obey.bind(this)]
      this.headset = await wearHeadset(this.renderer, this.stage.camera, frame, obey)
      await this.headset.ended
      this.pause()
    } catch (error) {
      setText(element('#notice'), `The headset did not start. ${(error as Error).message}`)
    }
    this.headset = null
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
      // Bounced light takes seconds to work out, and fades in by itself. The curtain does not wait for it.
      applySettings(this.stage, { ...this.save.settings, bouncedLight: false }, level)
      this.compose(0)
      await this.renderer.ready()
      this.applySettings()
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
    followBall(game, stage, this.aspect, Infinity)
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
    applySettings(this.stage, settings, this.game.level)
    this.panel.refresh()
    element('#mute').ariaPressed = String(!settings.sound)
  }

  private obey(command: Command): void {
    const { screen } = this
    const onTitle = screen === 'title' && !document.querySelector('dialog[open]')
    if (screen === 'loading' || screen === 'failed' || (this.isContextLost && command !== 'confirm')) return
    if (command === 'mute') this.change({ sound: !this.save.settings.sound })
    if (command === 'confirm') press()
    if (command === 'restart' && screen !== 'title' && !this.panel.close()) this.play()
    if (command === 'pause' && !this.panel.close()) {
      if (screen === 'paused') this.show('playing')
      else this.pause()
    }
    if ((command === 'previous' || command === 'next') && this.settling <= 0) {
      const step = command === 'next' ? 1 : -1
      if (onTitle) this.visit(this.neighbour(step), 'title')
      else moveFocus(step)
    }
  }
}
