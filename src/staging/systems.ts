import type { System } from '../runtime/system.ts'
import { staged as ecs } from './ecs-systems.ts'
import { staged as animation } from './animation-systems.ts'
import { staged as files } from './files-systems.ts'
import { staged as gi } from './gi-systems.ts'
import { staged as effects } from './effects-systems.ts'
import { staged as finishes } from './finishes-systems.ts'
import { staged as multiview } from './multiview-systems.ts'
import { staged as speed } from './speed-systems.ts'
import { staged as picture } from './picture-systems.ts'

export function withStaged(systems: System[]): System[] {
  const added = new Set<System>()
  for (const [where, name, system] of [
    ecs,
    animation,
    files,
    gi,
    finishes,
    effects,
    multiview,
    speed,
    picture,
  ].flat()) {
    const named = (other: System): boolean => other.name === name && other.stage === system.stage && !added.has(other)
    let at = where === 'before' ? systems.findIndex(named) : systems.findLastIndex(named)
    // What adds to the translucent list goes between culling and the sort.
    if (where === 'before' && name === 'culling')
      at = systems.findIndex((other) => other.writes.includes('frustum')) + 1
    if (at < 0) throw new Error(`No '${name}' in the '${system.stage}' stage.`)
    if (where === 'after') while (added.has(systems[++at]));
    systems.splice(at, 0, system)
    added.add(system)
  }
  return systems
}
