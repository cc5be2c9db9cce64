import type { Level } from '../level.ts'
import { cistern } from './cistern.ts'
import { night } from './night.ts'
import { noon } from './noon.ts'
import { sunset } from './sunset.ts'

export const LEVELS: readonly Level[] = [noon, sunset, night, cistern]
