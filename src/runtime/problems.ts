/** What `onError` is given. The frame goes on without whatever it names. */
export interface RenderProblem extends Error {
  /** After a warning the picture is as asked for, or as near as it can be. After an error something is missing from it. */
  readonly severity: 'error' | 'warning'
}

/** Messages that differ only in their numbers and names are of one kind. So many of a kind are passed on in one period. */
const MOST_OF_A_KIND = 100
const PERIOD_MS = 10_000
/** Beyond this many the oldest is forgotten, and would be reported again. */
const MOST_REMEMBERED = 10_000

/** Reports each distinct message once. A flood of one kind is thinned out, and never silences another kind. */
export class Problems {
  private readonly reported = new Set<string>()
  private readonly countsByKind = new Map<string, number>()
  private periodStart = 0

  constructor(private readonly onError: (problem: RenderProblem) => void = logProblem) {}

  error(message: string, cause?: unknown): void {
    this.report('error', message, cause)
  }

  warning(message: string): void {
    this.report('warning', message, undefined)
  }

  private report(severity: RenderProblem['severity'], message: string, cause: unknown): void {
    if (this.reported.has(message)) return
    const count = this.countKind(message)
    if (count > MOST_OF_A_KIND) return
    if (this.reported.size === MOST_REMEMBERED) this.reported.delete(this.reported.values().next().value as string)
    this.reported.add(message)
    if (count === MOST_OF_A_KIND) message += ' More of this kind are held back for a few seconds.'
    try {
      this.onError(Object.assign(new Error(message, { cause }), { severity }))
    } catch (error) {
      // A handler that throws must not leave a frame half drawn.
      console.error(error)
    }
  }

  private countKind(message: string): number {
    if (performance.now() - this.periodStart > PERIOD_MS) {
      this.periodStart = performance.now()
      this.countsByKind.clear()
    }
    const kind = message.replace(/'[^']*'|-?\d[\d.e+-]*/g, '')
    const count = (this.countsByKind.get(kind) ?? 0) + 1
    this.countsByKind.set(kind, count)
    return count
  }
}

function logProblem(problem: RenderProblem): void {
  if (problem.severity === 'warning') console.warn(`relievo: ${problem.message}`)
  else console.error(problem)
}
