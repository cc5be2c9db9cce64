import { colorGrading } from '../color-grading.ts'
import { decal } from '../decal.ts'
import { levelOfDetail } from '../level-of-detail.ts'
import { outline } from '../outline.ts'

export const finishes = { Decal: decal, Outline: outline, ColorGrading: colorGrading, LevelOfDetail: levelOfDetail }
