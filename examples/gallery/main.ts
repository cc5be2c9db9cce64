import { createWorld } from 'bitecs'
import { createRenderer } from 'relievo'
import { tokensOf } from '../site/tokens.ts'
import { createStage, type Stage, type Update } from './stage.ts'
import stageSource from './stage.ts?raw'

const modules = import.meta.glob<(stage: Stage) => Update | void>('./examples/*.ts', { import: 'default' })
const sources = import.meta.glob<string>('./examples/*.ts', { query: '?raw', import: 'default', eager: true })

/** An example's file opens with a comment: its title, a full stop, and what it shows. */
const examples = Object.entries(sources)
  .map(([path, text]) => {
    const [comment, title, blurb] = /^\/\/ (.+?)\. ((?:.+\n)+)\n/.exec(text) ?? ['', path, '']
    const hash = `#${path.slice('./examples/'.length, -'.ts'.length)}`
    const link = Object.assign(document.createElement('a'), { href: hash, textContent: title })
    return {
      hash,
      link,
      title,
      blurb: blurb.replaceAll('// ', ''),
      source: text.slice(comment.length),
      load: modules[path],
    }
  })
  .sort((a, b) => a.title.localeCompare(b.title))

const element = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement
const canvas = element('canvas') as HTMLCanvasElement
let hasShown = false
let stop = (): void => {}

function showCode(selector: string, code: string): void {
  const spans = tokensOf(code).map(({ text, kind }) =>
    Object.assign(document.createElement('span'), { textContent: text, className: kind }),
  )
  element(selector).replaceChildren(...spans)
}

function showProblem(problem: unknown): void {
  element('[role=alert]').append(`${(problem as Error).message}\n`)
}

async function show(): Promise<void> {
  const named = (wanted: string): (typeof examples)[number] | undefined => examples.find(({ hash }) => hash === wanted)
  const example = named(location.hash) ?? named('#materials') ?? examples[0]
  for (const { link } of examples) link.ariaCurrent = link === example.link ? 'page' : null
  const [list, { offsetLeft, offsetTop }] = [element('.contents'), example.link]
  if (!hasShown) list.scrollTo(offsetLeft - 48, offsetTop - list.clientHeight / 2)
  hasShown = true
  element('h1').textContent = example.title
  element('#blurb').textContent = example.blurb
  element('[role=alert]').replaceChildren()
  showCode('#source', example.source)

  stop()
  canvas.ariaBusy = 'true'
  const renderer = createRenderer({ world: createWorld(), canvas, onError: showProblem })
  let running = true
  stop = (): void => {
    running = false
    renderer.dispose()
  }
  try {
    const build = await example.load()
    if (!running) return
    const update = build(createStage(renderer))
    update?.(0)
    await renderer.ready()
    let [seconds, last] = [0, performance.now()]
    while (running) {
      const now = performance.now()
      const dt = Math.min((now - last) / 1000, 0.1)
      last = now
      update?.((seconds += dt))
      renderer.render(dt)
      canvas.ariaBusy = 'false'
      await new Promise(requestAnimationFrame)
    }
  } catch (error) {
    // Leaving an example cuts short whatever its renderer was preparing.
    if (running) throw error
  }
}

element('.contents').append(...examples.map(({ link }) => link))
showCode('#stage', stageSource)
addEventListener('hashchange', () => void show().catch(showProblem))
show().catch(showProblem)
