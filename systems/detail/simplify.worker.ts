import { serve } from '../../src/base/worker.ts'
import { simplify } from './simplify.ts'

serve(simplify)
