import { serve } from '../../base/worker.ts'
import { transcodeAhead } from './basis.ts'

serve(transcodeAhead)
