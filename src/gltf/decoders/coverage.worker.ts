import { serve } from '../../base/worker.ts'
import { solidCharts } from './coverage.ts'

serve(solidCharts)
