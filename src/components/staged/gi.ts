import { autoExposure, globalIllumination, reflections } from '../global-illumination.ts'

export const gi = { GlobalIllumination: globalIllumination, Reflections: reflections, AutoExposure: autoExposure }
