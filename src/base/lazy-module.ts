/** What fetching needs of a frame. */
export interface Fetcher {
  unfinished(until?: Promise<unknown>): void
  readonly problems: { error(message: string, cause?: unknown): void }
}

/** The wait after a failed fetch. It doubles with each failure, up to the second. */
const FIRST_WAIT_MS = 500
const LONGEST_WAIT_MS = 30_000

/** The fetches that are under way, whether or not the last frame still wanted their code. */
export const arriving = new Set<Promise<void>>()

/** Code that is fetched when it is first needed, and tried again after a while if the network fails. */
export class LazyModule<Module> {
  module: Module | undefined

  private loading: Promise<void> | undefined
  private failures = 0
  private failure: unknown
  private retryAt = 0

  /** `subject` names the code in a message, as in "the bloom pass". `load` is a bare `() => import(…)`. */
  constructor(
    private readonly subject: string,
    private readonly load: () => Promise<Module>,
  ) {}

  /**
   * The module, or undefined while it is on its way, in which case the frame is unfinished. A failure is reported and
   * not waited for. A module arrives only between frames.
   */
  get(context: Fetcher): Module | undefined {
    if (this.module) return this.module
    if (this.failures > 0)
      context.problems.error(`The code of ${this.subject} could not be loaded, so it is left out.`, this.failure)
    if (this.loading || performance.now() >= this.retryAt) context.unfinished(this.fetch())
    return undefined
  }

  /** Starts the fetch. It never rejects: a failure is left for `get` to report. */
  fetch(): Promise<void> {
    if (this.loading) return this.loading
    const loading: Promise<void> = this.load()
      .catch((error: unknown) => this.bypassCache(error))
      .then(
        (module) => void (this.module = module),
        (error: unknown) => {
          this.failure = error
          this.retryAt = performance.now() + Math.min(FIRST_WAIT_MS * 2 ** this.failures++, LONGEST_WAIT_MS)
          this.loading = undefined
        },
      )
      .then(() => void arriving.delete(loading))
    arriving.add(loading)
    return (this.loading = loading)
  }

  /** Chromium remembers that an import failed, and never asks again. Its message has the address, which a query makes new. */
  private bypassCache(error: unknown): Promise<Module> {
    const address = error instanceof TypeError && /imported module: (https?:\S+)$/.exec(error.message)?.[1]
    if (!address) throw error
    const url = new URL(address)
    url.searchParams.set('attempt', String(this.failures))
    return import(/* @vite-ignore */ /* webpackIgnore: true */ url.href) as Promise<Module>
  }
}
