export type { GlobalIlluminationFields, ReflectionsFields } from '../components/global-illumination.ts'
