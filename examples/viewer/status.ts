import type { LoadProgress } from 'relievo'
import { forArtists } from './wording.ts'

const MOST_MESSAGES = 3

let nameOf: (entity: number) => string | undefined = () => undefined

/** Says where messages find the name of an entity. */
export function nameParts(lookUp: typeof nameOf): void {
  nameOf = lookUp
}

/** The element of index.html that has `id`. */
export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T
}

/** Shows an error or a warning until it is dismissed or cleared. */
export function showMessage(problem: unknown, level: 'error' | 'warning' = 'error'): void {
  const text = forArtists(problem instanceof Error ? problem.message : String(problem), nameOf)
  const list = element('messages')
  if ([...list.querySelectorAll('p')].some((shown) => shown.textContent === text)) return
  const message = Object.assign(document.createElement('div'), { className: `message ${level}`, role: 'alert' })
  const dismiss = Object.assign(document.createElement('button'), { textContent: '×', ariaLabel: 'Dismiss' })
  dismiss.addEventListener('click', () => message.remove())
  message.append(Object.assign(document.createElement('p'), { textContent: text }), dismiss)
  list.append(message)
  if (list.children.length > MOST_MESSAGES) list.firstElementChild?.remove()
}

/** Says what opening a file did, after whatever else the same drop did. */
export function showOutcome(text: string): void {
  if (text) element('outcome').append(`${text} `)
}

export function clearMessages(): void {
  element('outcome').replaceChildren()
  element('messages').replaceChildren()
}

export function showCaption(text: string): void {
  element('caption').textContent = text
}

/** Without `progress`, or while its total is unknown, the bar only shows that work goes on. */
export function showProgress(label: string, progress?: LoadProgress): void {
  const bar = element<HTMLProgressElement>('progress')
  bar.labels[0].textContent = label
  if (progress?.total) bar.value = progress.loaded / progress.total
  else bar.removeAttribute('value')
  element('loading').hidden = false
}

export function hideProgress(): void {
  element('loading').hidden = true
}
