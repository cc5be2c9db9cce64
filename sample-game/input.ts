import type { Vec2 } from 'relievo'

/** What a key or a gamepad's button asks for, other than rolling. */
export type Command = 'confirm' | 'pause' | 'restart' | 'mute' | 'previous' | 'next'

// Keys go by their place on the keyboard, so that WASD is ZQSD on a French one.
const DIRECTIONS: Record<string, Vec2 | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  KeyA: [-1, 0],
  KeyD: [1, 0],
  KeyW: [0, -1],
  KeyS: [0, 1],
}
const KEYS: Record<string, Command | undefined> = {
  Enter: 'confirm',
  Escape: 'pause',
  p: 'pause',
  r: 'restart',
  m: 'mute',
}

/** By the standard gamepad mapping: A, Y, Start and the directional pad. */
const BUTTONS: Record<number, Command> = {
  0: 'confirm',
  3: 'restart',
  9: 'pause',
  12: 'previous',
  13: 'next',
  14: 'previous',
  15: 'next',
}
const DEAD_ZONE = 0.15

/** CSS pixels that a finger moves for full speed. */
const STICK_REACH = 48

/** Listens to the keyboard, gamepads and drags on the canvas. Returns a function to call each frame for the steering. */
export function listen(
  canvas: HTMLElement,
  stick: HTMLElement,
  obey: (command: Command) => void,
): (headset?: Vec2) => Vec2 {
  const sources = [keyboard(obey), gamepads(obey), finger(canvas, stick)]
  return (headset = [0, 0]) => {
    const [x, z] = [...sources.flatMap((read) => read()), headset].reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0])
    const length = Math.max(1, Math.hypot(x, z))
    return [x / length, z / length]
  }
}

function keyboard(obey: (command: Command) => void): () => Vec2[] {
  const held = new Map<string, Vec2>()
  addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return
    // In the settings the browser has the other keys. It would take M for the first letter of a choice.
    if (document.querySelector('dialog[open]') && !/^(m|Escape)$/i.test(event.key)) return
    const direction = DIRECTIONS[event.code]
    const command = direction
      ? direction[0] + direction[1] < 0
        ? 'previous'
        : 'next'
      : (KEYS[event.key] ?? KEYS[event.key.toLowerCase()])
    if (direction) held.set(event.code, direction)
    if (!command) return
    event.preventDefault()
    if (!event.repeat) obey(command)
  })
  addEventListener('keyup', (event) => held.delete(event.code))
  addEventListener('blur', () => held.clear())
  return () => [...held.values()]
}

function gamepads(obey: (command: Command) => void): () => Vec2[] {
  let before: string[] = []
  return () => {
    // A page that is not served securely may have no gamepads at all.
    const pads = (navigator.getGamepads?.() ?? []).filter((pad) => pad !== null)
    const down = (button: number): number => Number(pads.some((pad) => pad.buttons.at(button)?.pressed))
    const now = Object.keys(BUTTONS).filter((button) => down(Number(button)))
    for (const button of now) if (!before.includes(button)) obey(BUTTONS[Number(button)])
    before = now
    const sticks = pads.map(({ axes: [x = 0, z = 0] }): Vec2 => (Math.hypot(x, z) > DEAD_ZONE ? [x, z] : [0, 0]))
    return [...sticks, [down(15) - down(14), down(13) - down(12)]]
  }
}

/** A stick that appears wherever a finger or the mouse goes down. */
function finger(canvas: HTMLElement, stick: HTMLElement): () => Vec2[] {
  let origin: PointerEvent | null = null
  let tilt: Vec2 = [0, 0]
  const drag = ({ pointerId, clientX, clientY }: PointerEvent): void => {
    if (pointerId !== origin?.pointerId) return
    const [x, y] = [clientX - origin.clientX, clientY - origin.clientY]
    const reach = Math.max(STICK_REACH, Math.hypot(x, y))
    tilt = [x / reach, y / reach]
    stick.style.setProperty('--tilt', `${tilt[0] * STICK_REACH}px ${tilt[1] * STICK_REACH}px`)
  }
  canvas.addEventListener('pointerdown', (event) => {
    if (origin) return
    origin = event
    canvas.setPointerCapture(event.pointerId)
    stick.style.translate = `${event.clientX}px ${event.clientY}px`
    stick.hidden = false
    drag(event)
  })
  const lift = ({ pointerId }: PointerEvent): void => {
    if (pointerId !== origin?.pointerId) return
    origin = null
    stick.hidden = true
  }
  canvas.addEventListener('pointermove', drag)
  canvas.addEventListener('pointerup', lift)
  canvas.addEventListener('pointercancel', lift)
  return () => (origin ? [tilt] : [])
}
