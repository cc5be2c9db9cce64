import { serve } from '../../src/base/worker.ts'
import type { Request } from './messages.ts'
import { Session } from './solver/session.ts'

const session = new Session()
serve((request: Request) => session.answerNow(request))
