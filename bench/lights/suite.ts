import { addComponent, set } from 'bitecs'
import { componentsOf } from 'relievo'
import { contest } from '../frame/contest.ts'
import type { Suite } from '../harness/index.ts'
import { dungeon } from '../scenes/dungeon.ts'

export default {
  title: 'A dungeon with 32 lights beside three.js, PlayCanvas and Babylon.js',
  needsData: true,
  async run(bench): Promise<void> {
    const scene = await dungeon({ lights: 32 })
    const { world, camera, focus } = scene
    const walk = (seconds: number): number[] => {
      const angle = 0.35 + 0.15 * Math.sin(seconds)
      const position = [15 * Math.sin(angle), 10, 15 * Math.cos(angle)]
      addComponent(world, camera, set(componentsOf(world).Transform, { position, lookAt: focus }))
      return [camera]
    }
    await contest(bench, 'Dungeon with 32 lights', scene, { 'the camera moving': walk })
  },
} satisfies Suite
