import type { Pixels } from 'relievo'
import { CHECKS, type Check } from './checks.ts'
import { runCheck, type Result } from './judge.ts'
import { describeDevice, figureOf, gpuName, reportOf, summaryOf } from './report.ts'
import { createStage } from './stage.ts'

const find = <T extends HTMLElement>(selector: string, within: ParentNode = document): T =>
  within.querySelector(selector) as T

const status = find('#status')
const report = find<HTMLTextAreaElement>('#report')
const copy = find<HTMLButtonElement>('#copy')

function paint(canvas: HTMLCanvasElement, pixels: Pixels | null | undefined): void {
  if (!pixels) return
  const { width, height, data } = pixels
  Object.assign(canvas, { width, height })
  canvas.getContext('2d')?.putImageData(new ImageData(Uint8ClampedArray.from(data), width, height), 0, 0)
}

/** Adds a check's card and thumbnail to the page. Returns the function that fills them in. */
function addCard({ name, about }: Check, index: number): (result: Result) => void {
  const parts = find<HTMLTemplateElement>('template').content.cloneNode(true) as DocumentFragment
  const [card, thumbnail] = [find('article', parts), find<HTMLAnchorElement>('a', parts)]
  card.id = `check-${index + 1}`
  thumbnail.href = `#${card.id}`
  thumbnail.title = find('h3', card).textContent = name
  find('.about', card).textContent = about
  find('#cards').append(card)
  find('nav').append(thumbnail)
  return (result) => {
    const verdict = result.passed ? 'pass' : 'fail'
    card.dataset.verdict = thumbnail.dataset.verdict = find('.verdict', card).textContent = verdict
    thumbnail.title = `${name}: ${verdict}`
    find('.figure', card).textContent = figureOf(result)
    find('.messages', card).textContent = result.messages.join('\n')
    paint(find('canvas', thumbnail), result.drawn)
    paint(find('.drawn', card), result.drawn)
    paint(find('.marked', card), result.difference?.marked)
    paint(find('.truth', card), result.truth)
  }
}

/** A renderer that cannot start fails every check with its reason. */
function stageOn(canvas: HTMLCanvasElement): ReturnType<typeof createStage> {
  try {
    return createStage(canvas)
  } catch (error) {
    return () => Promise.reject(error)
  }
}

async function run(): Promise<void> {
  const cards = CHECKS.map(addCard)
  const canvas = document.createElement('canvas')
  const draw = stageOn(canvas)
  const gl = canvas.getContext('webgl2')
  const device = describeDevice(gl)
  find('#gpu').textContent = gpuName(gl)
  const results: Result[] = []
  for (const [i, check] of CHECKS.entries()) {
    status.textContent = `Checking ${i + 1} of ${CHECKS.length}…`
    results.push(await runCheck(check, draw))
    cards[i](results[i])
  }
  status.textContent = summaryOf(results)
  status.dataset.verdict = results.every(({ passed }) => passed) ? 'pass' : 'fail'
  report.value = reportOf(results, device)
  copy.disabled = false
}

copy.addEventListener('click', async () => {
  try {
    await navigator.clipboard.writeText(report.value)
    copy.textContent = 'Copied'
  } catch {
    // A page that is not served securely has no clipboard. The visitor can copy the selection.
    report.focus()
    report.select()
  }
})

void run()
