import { addEntity, set, type World } from 'bitecs'
import { componentsOf, type Renderer, type Vec2 } from 'relievo'
import { startXr, type XrSession } from 'relievo/xr'
import type { Command } from './input.ts'
import { screenAsText } from './ui/menus.ts'

/** By the `xr-standard` mapping: the trigger, the grip, A or X, and B or Y. */
const BUTTONS: Record<number, Command> = { 0: 'confirm', 1: 'pause', 4: 'confirm', 5: 'pause' }

export interface Headset {
  /** Call it in each frame. It obeys the buttons, and returns the sticks' steering. */
  update(): Vec2
  ended: Promise<void>
}

/** Shows the game in a headset. The page cannot be seen there, so its words go on a placard in the scene. */
export async function wearHeadset(
  renderer: Renderer,
  camera: number,
  onFrame: (dt: number) => void,
  obey: (command: Command) => void,
): Promise<Headset> {
  const { world } = renderer
  const session = await startXr(renderer, camera, { onFrame })
  const placard = addPlacard(world, session)
  let before: Command[] = []

  function update(): Vec2 {
    const hands = [session.left, session.right]
    const [x, z] = [2, 3].map((axis) => hands.reduce((sum, { gamepad }) => sum + (gamepad?.axes[axis] ?? 0), 0))
    const now = hands.flatMap(
      ({ gamepad }) => gamepad?.buttons.flatMap(({ pressed }, i) => (pressed && BUTTONS[i]) || []) ?? [],
    )
    if (Math.abs(x + z) > 0.7) now.push(x + z < 0 ? 'previous' : 'next')
    for (const command of new Set(now)) if (!before.includes(command)) obey(command)
    before = now
    componentsOf(world).Text.value[placard] = screenAsText('Trigger')
    return Math.hypot(x, z) > 0.15 ? [x, z] : [0, 0]
  }

  return { update, ended: session.ended }
}

/** It is a child of the session's origin, and so goes when the session does. It hangs just above the horizon, where the sky is plain. */
function addPlacard(world: World, { origin }: XrSession): number {
  const { Transform, Text, ChildOf } = componentsOf(world)
  const text = { size: 0.32, maxWidth: 5.5, outline: 0.12, onTop: true, order: 3, facing: 'none' } as const
  return addEntity(world, set(Transform, { position: [0, 0.7, -5] }), set(Text, text), ChildOf(origin))
}
