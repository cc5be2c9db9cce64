import { serve } from '../../src/base/worker.ts'
import { doubling } from './doubling.ts'

serve(doubling)
