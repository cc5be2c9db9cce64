import { serve } from '../../base/worker.ts'
import { decodeMap } from './decode-map.ts'

serve(decodeMap)
