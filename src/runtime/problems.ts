/** What `onError` is given. The frame goes on without whatever it names. */
export interface RenderProblem extends Error {
  /** After a warning the picture is as asked for, or as near as it can be. After an error something is missing from it. */
  readonly severity: 'error' | 'warning'
}

/** Beyond this many distinct messages the renderer falls silent, so that a broken game cannot flood the page. */
const MAX_MESSAGES = 1000

/** Reports each distinct message once. */
export class Problems {
  private readonly reported = new Set<string>()

  constructor(private readonly onError: (problem: RenderProblem) => void = logProblem) {}

  error(message: string, cause?: unknown): void {
    this.report('error', message, cause)
  }

  warning(message: string): void {
    this.report('warning', message, undefined)
  }

  private report(severity: RenderProblem['severity'], message: string, cause: unknown): void {
    if (this.reported.has(message) || this.reported.size >= MAX_MESSAGES) return
    this.reported.add(message)
    try {
      this.onError(Object.assign(new Error(message, { cause }), { severity }))
    } catch (error) {
      // A handler that throws must not leave a frame half drawn.
      console.error(error)
    }
  }
}

function logProblem(problem: RenderProblem): void {
  if (problem.severity === 'warning') console.warn(`relievo: ${problem.message}`)
  else console.error(problem)
}
