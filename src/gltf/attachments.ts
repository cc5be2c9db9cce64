import type { Camera, Node, Skin } from '@gltf-transform/core'
import type { Light } from '@gltf-transform/extensions'
import { MAX_JOINTS } from '../assets/animation/skeleton.ts'
import { describe } from '../base/describe.ts'
import { resolveFields } from '../base/fields.ts'
import { camera as cameraDefinition, type CameraFields } from '../components/camera.ts'
import { spotLight } from '../components/lights.ts'
import { allFinite, floatsOf } from './accessors.ts'
import type { GltfLight, GltfSkin } from './model.ts'

/** `far` over `near` for a camera that the file gives no far plane. Depth is as precise as with none. */
const ENDLESS = 1e7

export function readCamera(camera: Camera, endless: boolean): Partial<CameraFields> {
  const near = camera.getZNear()
  const far = endless ? near * ENDLESS : camera.getZFar()
  const fields: Partial<CameraFields> =
    camera.getType() === 'perspective'
      ? { projection: 'perspective', fovY: camera.getYFov(), near, far }
      : { projection: 'orthographic', height: 2 * Math.abs(camera.getYMag()), near, far }
  const fault = cameraDefinition.check?.(resolveFields('its camera', cameraDefinition.schema, fields))
  if (fault) throw new Error(`its camera: ${fault}`)
  return fields
}

export function readLight(light: Light): GltfLight {
  const outerAngle = Math.min(light.getOuterConeAngle(), Math.PI / 2)
  const { color, intensity, range, innerAngle } = resolveFields('its light', spotLight.schema, {
    color: light.getColor(),
    intensity: light.getIntensity(),
    range: light.getRange() || Infinity,
    innerAngle: Math.min(light.getInnerConeAngle(), outerAngle),
    outerAngle,
  })
  const type = light.getType()
  if (type === 'directional') return { component: 'DirectionalLight', fields: { color, intensity } }
  if (type === 'point') return { component: 'PointLight', fields: { color, intensity, range } }
  if (type === 'spot') return { component: 'SpotLight', fields: { color, intensity, range, innerAngle, outerAngle } }
  throw new Error(`its light's type must be 'directional', 'point' or 'spot' (got ${describe(type)}).`)
}

export function readSkin(skin: Skin, joints: readonly number[]): GltfSkin {
  if (joints.length > MAX_JOINTS) throw new Error(`it has ${joints.length} joints; the limit is ${MAX_JOINTS}.`)
  const length = joints.length * 16
  const accessor = skin.getInverseBindMatrices()
  const matrices = accessor ? floatsOf(accessor) : new Float32Array(length).map((_, i) => Number((i % 16) % 5 === 0))
  if (matrices.length < length || !allFinite(matrices)) {
    throw new Error(`it needs a finite inverse bind matrix for each of its ${joints.length} joints.`)
  }
  return { joints, inverseBindMatrices: matrices.subarray(0, length) }
}

export function lightOf(node: Node): Light | null {
  return node.getExtension<Light>('KHR_lights_punctual')
}
