import type { Game } from '../game.ts'
import type { Level } from '../level.ts'
import { LEVELS } from '../levels/index.ts'
import type { Save } from '../save.ts'
import { element, formatTime, setText } from './dom.ts'

/** The style sheet shows the parts of the page that belong to the screen named on the body. */
export type Screen = 'loading' | 'title' | 'playing' | 'paused' | 'won' | 'burnt' | 'lost' | 'failed'

export function showScreen(screen: Screen): void {
  document.body.dataset.screen = screen
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur()
}

/** A button with `data-action="name"` calls the action of that name, with its `value`. */
export function bindButtons(actions: Record<string, (value: string) => void>): void {
  document.addEventListener('click', ({ target }) => {
    const button = (target as Element).closest<HTMLButtonElement>('[data-action]')
    button?.blur()
    if (button) actions[button.dataset.action as string](button.value)
  })
}

/** The controls that are showing: the open dialog's, or the screen's. */
function controls(): HTMLElement[] {
  const menu = document.querySelector('dialog[open] form') ?? document.querySelector(`#${document.body.dataset.screen}`)
  return [...(menu?.querySelectorAll<HTMLElement>('button:not([hidden]), input[type=checkbox], select') ?? [])]
}

/** The control that has the focus, or else the screen's main button. */
function currentControl(): HTMLElement | undefined {
  const focused = document.activeElement
  if (focused instanceof HTMLElement && focused !== document.body) return focused
  return controls().find((control) => control.matches('.main'))
}

/** Clicks a control. A list goes on to its next choice. */
export function press(control = currentControl()): void {
  if (!(control instanceof HTMLSelectElement)) return control?.click()
  control.selectedIndex = (control.selectedIndex + 1) % control.length
  control.dispatchEvent(new Event('change', { bubbles: true }))
}

/** What the page says at present, for where it cannot be seen. `confirm` names what presses a button there. */
export function screenAsText(confirm: string): string {
  const wordsOf = (part?: Element): string =>
    Array.from(part?.childNodes ?? [], (node) => (node.nodeName === 'KBD' ? '' : node.textContent))
      .join(' ')
      .trim()
  const { screen } = document.body.dataset
  const all = (selector: string): string[] => Array.from(element('#ui').querySelectorAll(selector), wordsOf)
  if (screen === 'loading') return 'Loading'
  if (screen === 'playing') {
    const message = Number(element('#toast').style.opacity) > 0 ? all('#toast > *').join(': ') : ''
    return `${all('#gems, #clock').join('     ')}\n${message}`
  }
  const lines =
    screen === 'title' ? ['Shade', `‹ ${all('.card[aria-pressed=true] b')[0]} ›`] : all(`#${screen} > :not(button)`)
  return [...lines, `${confirm}: ${wordsOf(currentControl())}`].join('\n')
}

export function moveFocus(step: number): void {
  const all = controls()
  const current = all.findIndex((control) =>
    control.matches(all.includes(document.activeElement as HTMLElement) ? ':focus' : '.main'),
  )
  all.at((current + step) % all.length)?.focus()
}

export function fillTitle(chosen: Level, save: Save): void {
  const cards = LEVELS.map((level) => {
    const card = element<HTMLButtonElement>('button', element<HTMLTemplateElement>('#card').content).cloneNode(
      true,
    ) as HTMLButtonElement
    const best = save.bestTime(level.id)
    card.value = level.id
    card.ariaPressed = String(level === chosen)
    setText(element('b', card), level.name)
    setText(element('span', card), best ? `★ ${formatTime(best)}` : `${level.gems.length} gems`)
    return card
  })
  element('#levels').replaceChildren(...cards)
}

export function fillResult({ level, run }: Game, best: number | undefined, isRecord: boolean): void {
  const next = LEVELS.at(LEVELS.indexOf(level) + 1)
  const gems = `${level.gems.length - run.gemsLeft} of ${level.gems.length} gems`
  setText(element('#won .time'), formatTime(run.seconds))
  setText(element('#won p'), isRecord ? 'Your best time.' : `Your best is ${formatTime(best ?? run.seconds)}.`)
  setText(element('#won .main span'), next ? `On to ${next.name}` : 'Back to the start')
  setText(element('#burnt p'), `${gems}. Rest in the shade until the ring around the ball is gone.`)
}

export function showFailure(error: unknown): void {
  console.error(error)
  setText(element('#failed p'), error instanceof Error ? error.message : String(error))
  showScreen('failed')
}
