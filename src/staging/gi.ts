export type {
  AutoExposureFields,
  GlobalIlluminationFields,
  ReflectionsFields,
} from '../components/global-illumination.ts'
