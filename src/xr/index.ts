// Headsets, through WebXR.

export { isXrSupported, startXr } from './start.ts'
export type { XrHand, XrJoint, XrMode, XrOptions, XrSession } from './types.ts'
