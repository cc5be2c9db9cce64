/** A quarter of a frame. A slice is overrun by its last step. */
const SLICE_MS = 4

/** Returns a function for long work to await between its steps. It lets the page draw once a slice is used up, or `now`. */
export function pauses(): (now?: boolean) => Promise<void> {
  let since = performance.now()
  return async (now = false) => {
    if (!now && performance.now() - since < SLICE_MS) return
    // A timer would do, but one in a background tab fires only once a second.
    const { port1, port2 } = new MessageChannel()
    await new Promise((resolve) => {
      port1.onmessage = resolve
      port2.postMessage(null)
    })
    port1.close()
    since = performance.now()
  }
}
