import * as bitecs from 'bitecs'
import * as relievo from 'relievo'
import { expect, onTestFinished, test, vi } from 'vitest'
import { userEvent } from 'vitest/browser'
import page from '../../docs/first-game.md?raw'
import { pixelAt, savePicture } from '../support/pictures.ts'

const [WIDTH, HEIGHT] = [320, 200]

/** Runs the page's program, which is JavaScript too, on a clock that the test moves. */
async function startGame() {
  const program = /^```ts\n([^]*?)^```/m.exec(page)[1].replace(/^import (\{.*\}) from '(\w+)'$/gm, 'const $1 = $2;')
  const body = `return (async () => { ${program}; return { renderer, canvas, Text, score } })()`
  let next
  let now = 0
  const run = new Function('bitecs', 'relievo', 'requestAnimationFrame', body)
  const { renderer, canvas, Text, score } = await run(bitecs, relievo, (callback) => (next = callback))
  onTestFinished(() => {
    renderer.dispose()
    canvas.remove()
  })
  Object.assign(canvas.style, { width: `${WIDTH}px`, height: `${HEIGHT}px` })
  renderer.setSize([WIDTH, HEIGHT])

  return {
    score: () => Text.value[score],
    /** Plays some tenths of a second, and returns the last picture. */
    play(tenths) {
      for (let i = 0; i < tenths; i++) next((now += 100))
      return renderer.readPixels()
    },
  }
}

/** The strip that holds the score. */
const topOf = ({ data }) => ({ data: data.subarray(4 * WIDTH * 20, 4 * WIDTH * 44) })

function count({ data }, holds) {
  return data.filter((_, i) => i % 4 === 0 && holds(data[i], data[i + 1], data[i + 2])).length
}

test('the first game draws, and its score rises when the keys steer the ball into a ring', async () => {
  const complaints = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error')]
  onTestFinished(() => complaints.forEach((spy) => spy.mockRestore()))
  const game = await startGame()

  const start = game.play(1)
  await savePicture('first-game-start', start)
  const [red, green] = pixelAt(start, WIDTH / 2, HEIGHT / 2 - 8)
  expect(red, 'the ball').toBeGreaterThan(1.5 * green)
  const isGold = (r, g, b) => r > g && g > b + 40
  const isWhite = (r, g, b) => Math.min(r, g, b) > 240
  expect(count(start, isGold), 'pixels of rings').toBeGreaterThan(200)
  expect(count(topOf(start), isWhite), 'pixels of the score').toBeGreaterThan(100)
  expect(pixelAt(start, WIDTH / 2 + 16, HEIGHT / 2)[1], 'the shadow').toBeLessThan(
    0.8 * pixelAt(start, WIDTH / 2 - 16, HEIGHT / 2)[1],
  )

  // The ring is 7 tenths away. With no key held, that time scores nothing.
  game.play(7)
  expect(game.score()).toBe('Score 0')

  await userEvent.keyboard('{ArrowRight>}')
  game.play(7)
  await userEvent.keyboard('{/ArrowRight}')
  const end = game.play(2)
  await savePicture('first-game-scored', end)
  expect(game.score()).toBe('Score 1')
  expect(complaints.flatMap((spy) => spy.mock.calls)).toEqual([])
})
