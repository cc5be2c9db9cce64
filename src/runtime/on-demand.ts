import { LazyModule } from '../base/lazy-module.ts'
import type { Context, ResourceName, Stage, System } from './system.ts'

const modules = new Map<string, LazyModule<unknown>>()

/** Fetches a pass ahead of its first use, for a loader whose result will need it. A failure is left for the frame to report. */
export async function preloadPass(name: 'animation' | 'multiview'): Promise<void> {
  await modules.get(name)?.fetch()
}

/** Gives the stand-in for one system of the module: its export, its name and stage, and what it writes that the core reads. */
export type StandIn<Module> = (
  key: { [Key in keyof Module]: Module[Key] extends System ? Key : never }[keyof Module],
  name: string,
  stage: Stage,
  writes?: readonly ResourceName[],
) => System

/**
 * Keeps a pass that many games never use out of their download. Its code is fetched when a frame first needs it, and
 * `ready` waits for that. From then on each stand-in is its system, declarations and all. They all start in the same frame.
 * `neededReads` is what `needed` looks at in the frame.
 */
export function onDemand<Module>(
  pass: string,
  load: () => Promise<Module>,
  needed: (context: Context) => boolean,
  neededReads: readonly ResourceName[] = [],
): StandIn<Module> {
  const lazy = new LazyModule(`the ${pass} pass`, load)
  modules.set(pass, lazy)

  return (key, name, stage, writes = []) => {
    const loaded = (): System | undefined => lazy.module?.[key] as System | undefined
    return {
      name,
      stage,
      group: pass,
      get reads(): System['reads'] {
        return loaded()?.reads ?? neededReads
      },
      get writes(): System['writes'] {
        return loaded()?.writes ?? writes
      },
      get decodes(): boolean | undefined {
        return loaded()?.decodes
      },
      active(context): boolean {
        const system = loaded()
        if (!system && needed(context)) lazy.get(context)
        return system !== undefined && (system.active?.(context) ?? true)
      },
      attachments: (context) => loaded()?.attachments?.(context) ?? NO_ATTACHMENTS,
      setup: (context) => (loaded() as System).setup(context),
    }
  }
}

const NO_ATTACHMENTS: never[] = []
