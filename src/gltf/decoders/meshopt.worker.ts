import { serve } from '../../base/worker.ts'
import { decodeMeshopt } from './meshopt.ts'

serve(decodeMeshopt)
