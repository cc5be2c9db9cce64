export type { Clip } from '../assets/animation/clip.ts'
export type { Skeleton } from '../assets/animation/skeleton.ts'
export type { AnimatorFields } from '../components/animator.ts'
export type { MorphFields, SkinFields } from '../components/deformation.ts'
