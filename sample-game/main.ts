import { init } from '@dimforge/rapier3d-compat'
import { App } from './app.ts'
import { element } from './ui/dom.ts'
import { showFailure } from './ui/menus.ts'

async function start(): Promise<App> {
  await init()
  const app = new App(element('canvas'))
  let before: number | undefined
  // The game owns the loop. Relievo draws a frame when it is asked to.
  requestAnimationFrame(function tick(now) {
    try {
      if (!app.headset) app.frame((now - (before ?? now)) / 1000)
      before = now
      requestAnimationFrame(tick)
    } catch (error) {
      showFailure(error)
    }
  })
  return app
}

/** To look inside from the browser's console: `const { app } = await import('/sample-game/main.ts')`. */
export const app = await start().catch(showFailure)
