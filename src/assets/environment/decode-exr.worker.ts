import { serve } from '../../base/worker.ts'
import { decodeMap, type MapRequest } from './decode-map.ts'
import { readExr } from './read-exr.ts'

serve((request: MapRequest) => decodeMap(request, readExr))
