export { showOnCanvas } from '../../systems/display/second-canvas.ts'
export { requestCalibration, type BridgeOptions } from '../assets/displays/bridge.ts'
