import type { Staged } from './staged.ts'

export const staged: Staged[] = []
