import type { System } from '../runtime/system.ts'

/** A system, and where it goes: before the first, or after the last, system of that name in its own stage. */
export type Staged = readonly [where: 'before' | 'after', name: string, system: System]
