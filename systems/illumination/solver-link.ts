import { messageOf } from '../../src/base/describe.ts'
import { backgroundJob, type BackgroundJob } from '../../src/base/worker.ts'
import type { Problems } from '../../src/runtime/problems.ts'
import type { Answer, Request } from './messages.ts'
import type { Session } from './solver/session.ts'

/** Without a worker, the solver runs for this long at a time, between frames. */
const SLICE_MS = 4

/** Carries one request at a time to the solver, wherever that runs. */
export class SolverLink {
  /** Settles when the request in flight has been answered. Null while there is none. */
  busy: Promise<void> | null = null
  /** The last answer, until it is taken. */
  answer: Answer = null
  failed = false

  private readonly job: BackgroundJob<Request, Answer>
  private session: Session | undefined
  private disposed = false

  constructor(private readonly problems: Problems) {
    this.job = backgroundJob({
      worker: () => import('./solver.worker.ts?worker&inline'),
      local: async () => {
        const { Session } = await import('./solver/session.ts')
        if (!this.session) {
          problems.warning(
            'GlobalIllumination could not start a worker, so it works between frames, and settles more slowly. ' +
              'If the page has a content security policy, allow blob: in worker-src.',
          )
        }
        const session = (this.session ??= new Session())
        return (request) => this.inSlices(session.answer(request))
      },
      stateful: true,
    })
  }

  send(request: Request): void {
    this.busy = this.job(request).then(
      (answer) => {
        this.answer = answer
        this.busy = null
      },
      (error: unknown) => {
        this.failed = true
        this.busy = null
        if (!this.disposed) this.problems.error(`GlobalIllumination has stopped: ${messageOf(error)}`, error)
      },
    )
  }

  dispose(): void {
    this.disposed = true
    this.job.release()
  }

  private async inSlices(steps: Generator<void, Answer>): Promise<Answer> {
    while (!this.disposed) {
      for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
        const step = steps.next()
        if (step.done) return step.value
      }
      await new Promise((resolve) => setTimeout(resolve))
    }
    return null
  }
}
