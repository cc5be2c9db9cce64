import { runSuite, suiteNames } from './run-suite.ts'
import type { Host } from './types.ts'

const controls = document.querySelector('fieldset') as HTMLFieldSetElement
const report = document.querySelector('main') as HTMLElement
const status = document.querySelector('output') as HTMLOutputElement
const cache = new Map<string, string>()

function append<Tag extends keyof HTMLElementTagNameMap>(
  parent: HTMLElement,
  tag: Tag,
  fields: Partial<HTMLElementTagNameMap[Tag]>,
): void {
  parent.append(Object.assign(document.createElement(tag), fields))
}

const host: Host = {
  print: (markdown) => append(report, 'pre', { textContent: markdown }),
  savePicture: (name, src) => append(report, 'img', { src, alt: name, title: name }),
  readCache: (key) => cache.get(key),
  writeCache: (key, text) => void cache.set(key, text),
}

async function run(name: string): Promise<void> {
  controls.disabled = true
  status.value = `Running ${name}. Keep this tab in front.`
  try {
    await runSuite(name, Object.fromEntries(new URLSearchParams(location.search)), host)
    status.value = `Finished ${name}.`
  } catch (error) {
    status.value = `${name} failed. ${String(error)}`
  }
  controls.disabled = false
}

for (const name of suiteNames) append(controls, 'button', { textContent: name, onclick: () => void run(name) })

// bench/run.ts calls this with a host of its own.
Object.assign(window, { runSuite })
