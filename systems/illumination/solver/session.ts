import { QUALITIES } from '../layout.ts'
import type { Answer, Request } from '../messages.ts'
import { Scene } from './scene.ts'
import { Solver } from './solver.ts'

/** Answers one renderer's requests, in order. A new quality starts the probes afresh, and keeps the scene. */
export class Session {
  private readonly scene = new Scene()
  private solver: Solver | undefined

  answer(request: Request): Generator<void, Answer> {
    const quality = QUALITIES[request.quality]
    if (this.solver?.quality !== quality) this.solver = new Solver(this.scene, quality, this.solver?.lights)
    return this.solver.solve(request)
  }

  /** The same, all at once. */
  answerNow(request: Request): Answer {
    for (const steps = this.answer(request); ;) {
      const step = steps.next()
      if (step.done) return step.value
    }
  }
}
