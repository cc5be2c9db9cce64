export { loadLut, type Lut, type LutTable } from '../assets/lut/lut.ts'
export type { ColorGradingFields } from '../components/color-grading.ts'
export type { DecalFields } from '../components/decal.ts'
export type { OutlineFields } from '../components/outline.ts'
