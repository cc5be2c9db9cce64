import { serve } from '../../base/worker.ts'
import { decodeDraco } from './draco.ts'

serve(decodeDraco)
