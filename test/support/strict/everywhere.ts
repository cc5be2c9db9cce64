// With STRICT set, vitest.config.ts runs this before each test file: every WebGL2 context is in strict mode.
import { afterEach, expect, inject } from 'vitest'
import { driverOf } from './index.ts'

// The files share one page, and this module is evaluated anew for each.
const drivers = (globalThis.strictDrivers ??= patchCanvases())

function patchCanvases() {
  const made = new Set()
  for (const { prototype } of [HTMLCanvasElement, OffscreenCanvas]) {
    const { getContext } = prototype
    prototype.getContext = function (...args) {
      const context = getContext.apply(this, args)
      if (context instanceof WebGL2RenderingContext) made.add(driverOf(context))
      return context
    }
  }
  return made
}

afterEach(() => {
  const faults = [...drivers].flatMap((driver) => driver.faults())
  for (const driver of drivers) driver.forget()
  if (inject('strict') === 'checks') expect(faults).toEqual([])
})
