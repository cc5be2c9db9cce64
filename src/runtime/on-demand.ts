import type { Context, ResourceName, Stage, System } from './system.ts'

const loaders = new Map<string, () => Promise<void>>()

/** Fetches a pass ahead of its first use, for a loader whose result will need it. A failure is left for the frame to report. */
export async function preloadPass(name: 'animation'): Promise<void> {
  await loaders.get(name)?.()
}

/** Gives the stand-in for one system of the module: its export, and the name, stage and writes that it declares. */
export type StandIn<Module> = (
  key: keyof Module,
  name: string,
  stage: Stage,
  writes?: readonly ResourceName[],
) => System

/**
 * Keeps a pass that many games never use out of their download. Its code is fetched when a frame first needs it, and
 * `ready` waits for that. All its systems start in the same frame, since a module arrives only between frames.
 */
export function onDemand<Module extends Record<keyof Module, System>>(
  pass: string,
  load: () => Promise<Module>,
  needed: (context: Context) => boolean,
): StandIn<Module> {
  let module: Module | undefined
  let loading: Promise<void> | undefined
  let failure: [unknown] | undefined
  const start = (): Promise<void> =>
    (loading ??= load().then(
      (loaded) => void (module = loaded),
      (error: unknown) => void (failure = [error]),
    ))
  loaders.set(pass, start)

  return (key, name, stage, writes = []) => ({
    name,
    stage,
    get reads(): System['reads'] {
      return module?.[key].reads ?? []
    },
    get writes(): System['writes'] {
      return module?.[key].writes ?? writes
    },
    setup(context) {
      let run = module?.[key].setup(context)
      return (frame) => {
        run ??= module?.[key].setup(context)
        if (run) run(frame)
        else if (!needed(context)) return
        else if (failure)
          context.problems.error(`The code of the ${pass} pass could not be loaded, so it is left out.`, failure[0])
        else context.unfinished(start())
      }
    },
  })
}
