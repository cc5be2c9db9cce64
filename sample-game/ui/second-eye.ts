import { element } from './dom.ts'
import { press } from './menus.ts'

// A side-by-side display gives each eye half of the page. So the style sheet squeezes the HUD and the menus into the
// left half, and a copy of them is kept in the right one.

const original = element('#ui')
let copy: HTMLElement | null = null

/** Call it in each frame. */
export function showToBothEyes(isSplit: boolean): void {
  document.body.classList.toggle('split', isSplit)
  if (!isSplit) {
    copy?.remove()
    copy = null
    return
  }
  if (!copy) {
    copy = Object.assign(document.createElement('div'), { className: 'ui second-eye', inert: true })
    original.after(copy)
  }
  matchChildren(copy, original)
}

/** Changes only what differs, so that the copy's animations run on. */
function matchChildren(to: Node, from: Node): void {
  const shapeOf = ({ childNodes }: Node): string => Array.from(childNodes, ({ nodeName }) => nodeName).join()
  if (shapeOf(to) !== shapeOf(from))
    (to as Element).replaceChildren(...Array.from(from.childNodes, (child) => child.cloneNode(true)))
  from.childNodes.forEach((source, i) => match(to.childNodes[i], source))
}

function match(to: Node, from: Node): void {
  if (to.nodeValue !== from.nodeValue) to.nodeValue = from.nodeValue
  if (!(to instanceof HTMLElement && from instanceof HTMLElement)) return
  for (const name of to.getAttributeNames())
    if (!from.hasAttribute(name) && name !== 'data-focused') to.removeAttribute(name)
  for (const { name, value } of from.attributes) if (to.getAttribute(name) !== value) to.setAttribute(name, value)
  to.toggleAttribute('data-focused', from.matches(':focus-visible'))
  matchChildren(to, from)
  if (to instanceof HTMLInputElement) to.checked = (from as HTMLInputElement).checked
  if (to instanceof HTMLSelectElement) to.selectedIndex = (from as HTMLSelectElement).selectedIndex
  if (to instanceof HTMLDialogElement && to.open) to.scrollTop = from.scrollTop
}

// The copy lets the pointer through, and a tap on it goes to the control that it shows.
addEventListener('click', ({ isTrusted, clientX, clientY }) => {
  if (!copy || !isTrusted || clientX < innerWidth / 2) return
  const control = document.elementFromPoint(clientX - innerWidth / 2, clientY)?.closest<HTMLElement>('button, label, a')
  if (control) press((control as HTMLLabelElement).control ?? control)
})
