/** Undoes what a browser's own style sheet gives a popover. */
export const PLAIN_POPOVER = 'inset:auto;border:0;padding:0;overflow:visible;background:none'

/**
 * Shows `root` in `parent`, above all else. A modal dialog makes whatever is outside it deaf to clicks, so while one is
 * open `root` moves into it. Returns the function that takes it off the page.
 */
export function keepOnTop(root: HTMLElement, parent: Element): () => void {
  function raise(): void {
    const modals = [...document.querySelectorAll('dialog:modal')]
    const host = modals.findLast((dialog) => dialog.contains(document.activeElement)) ?? modals.at(-1) ?? parent
    // Appending closes a popover, and the last one opened is on top.
    host.append(root)
    if (root.isConnected) root.showPopover?.()
  }

  const events = new AbortController()
  const options = { capture: true, signal: events.signal }
  const changes = new MutationObserver((records) => {
    const isLost = parent.isConnected && !root.isConnected
    if (isLost || records.some(({ type }) => type === 'attributes')) raise()
  })
  changes.observe(document, { subtree: true, childList: true, attributeFilter: ['open'] })
  document.addEventListener('toggle', ({ target }) => target !== root && raise(), options)
  document.addEventListener('fullscreenchange', raise, options)
  root.popover = 'manual'
  raise()

  return () => {
    changes.disconnect()
    events.abort()
    root.remove()
  }
}
