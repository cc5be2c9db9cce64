import { mat4, quat } from 'gl-matrix'
import type { EnvironmentMap, ImageMap } from '../../src/assets/environment/environment-map.ts'
import { floatRows, type Rows } from '../../src/assets/environment/rows.ts'
import { mask, number, resolveFields, vector, type Schema } from '../../src/base/fields.ts'
import type { Vec3, Vec4 } from '../../src/base/vectors.ts'
import type { EnvironmentLight } from '../../src/frame/environment-light.ts'
import type { Host } from '../../src/runtime/host.ts'
import { CameraState, type ViewRequest } from '../../src/view/camera-state.ts'
import { View } from '../../src/view/view.ts'

export interface CaptureOptions {
  /** Where in the world the map is seen from. */
  position: Vec3
  /** Pixels along one side of a cube face. Reflections use 256 at most; more only sharpens the background. */
  size: number
  /** As on a `Camera`. Use `layers` to leave out the mesh that stands at `position`. */
  layers: number
  near: number
  far: number
}

const schema: Schema<CaptureOptions> = {
  position: vector<Vec3>([0, 0, 0]),
  size: number(256, { min: 1, max: 2048, whole: true }),
  layers: mask(0xffffffff),
  near: number(0.1, { above: 0 }),
  far: number(1000, { above: 0 }),
}

/** The camera's rotation for each face, in the order and with the mirroring of `cubeMap`. */
const ROTATIONS: Vec4[] = [
  [0, 1, 0, 1],
  [0, -1, 0, 1],
  [0, 1, -1, 0],
  [0, 1, 1, 0],
  [0, 1, 0, 0],
  [0, 0, 0, 1],
]

/** A bright spot within 5° of a lifted sun is that sun, seen in the background. */
const SAME_SUN_COSINE = 0.996

/** Draws the world six times from one point, and reads the linear light back as a map that needs no GPU to exist. */
export async function captureEnvironment(host: Host, options: Partial<CaptureOptions> = {}): Promise<EnvironmentMap> {
  const fields = resolveFields('captureEnvironment', schema, options)
  if (fields.far <= fields.near) {
    throw new Error(`captureEnvironment: far must be above near, which is ${fields.near} (got ${fields.far}).`)
  }
  const faces = drawFaces(host, fields)
  const towardsSun = liftedSunOf(host.liveLoop('captureEnvironment').context.frame.environment)
  const { cubeMap } = await import('../../src/assets/environment/cube-map.ts')
  const map = cubeMap(faces, false)
  // A DirectionalLight already gives that sun's light, so the capture must not give it again.
  const cosine = towardsSun?.reduce((sum, value, i) => sum + value * (map.disc?.direction[i] ?? 0), 0) ?? 0
  const sunless: ImageMap = { ...map, disc: null }
  return cosine > SAME_SUN_COSINE ? sunless : map
}

/** A capture holds the scene's linear light: none of a game's own passes, and nothing that finishes a picture. */
const runs: ViewRequest['runs'] = ({ name, stage, game }) => !game && name !== 'post' && stage !== 'display'

function drawFaces(host: Host, { position, size, layers, near, far }: CaptureOptions): Rows[] {
  const { device, frame } = host.liveLoop('captureEnvironment').context
  const camera = new CameraState({ layers, near, far, background: true })
  const faces: Rows[] = []
  const afterView = (): void => {
    const data = new Float32Array(size * size * 4)
    device.setTarget(frame.surface.colorTarget)
    device.read(data)
    const upsideDown = floatRows(size, size, data)
    faces.push({ ...upsideDown, read: (y, out) => upsideDown.read(size - 1 - y, out) })
  }
  const requests = ROTATIONS.map((rotation): ViewRequest => {
    const view = new View()
    view.width = view.height = size
    view.origin.set(position)
    mat4.fromQuat(view.viewFromWorld, quat.conjugate([], quat.normalize([], rotation)))
    mat4.perspective(view.clipFromView, Math.PI / 2, 1, near, far)
    return { camera, views: [view], linear: true, runs, afterView }
  })
  try {
    // A frame each, since passes share out their work by the frame.
    for (const request of requests) host.drawViews('captureEnvironment', [request])
  } finally {
    camera.dispose()
  }
  return faces
}

function liftedSunOf(light: EnvironmentLight | null): Vec3 | undefined {
  if (!light?.map.sun) return undefined
  const [x, y, z] = light.map.sun.direction
  const [cosine, sine] = [Math.cos(light.rotation), Math.sin(light.rotation)]
  return [cosine * x + sine * z, y, cosine * z - sine * x]
}
