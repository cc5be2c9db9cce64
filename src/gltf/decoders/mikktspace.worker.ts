import { serve } from '../../base/worker.ts'
import { addTangents } from './mikktspace.ts'

serve(addTangents)
