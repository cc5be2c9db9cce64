import { addComponent, addEntity, removeEntity, set } from 'bitecs'
import type { EnvironmentMap, ImageMap } from '../../src/assets/environment/environment-map.ts'
import { floatRows, type Rows } from '../../src/assets/environment/rows.ts'
import { renderTexture } from '../../src/assets/texture.ts'
import { mask, number, resolveFields, vector, type Schema } from '../../src/base/fields.ts'
import type { Vec3, Vec4 } from '../../src/base/vectors.ts'
import type { EnvironmentLight } from '../../src/frame/environment-light.ts'
import type { FrameLoop } from '../../src/runtime/frame-loop.ts'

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
export async function captureEnvironment(
  loop: FrameLoop,
  options: Partial<CaptureOptions> = {},
): Promise<EnvironmentMap> {
  const fields = resolveFields('captureEnvironment', schema, options)
  if (fields.far <= fields.near) {
    throw new Error(`captureEnvironment: far must be above near, which is ${fields.near} (got ${fields.far}).`)
  }
  const faces = drawFaces(loop, fields)
  const towardsSun = liftedSunOf(loop.context.frame.environment)
  const { cubeMap } = await import('../../src/assets/environment/cube-map.ts')
  const map = cubeMap(faces, false)
  // A DirectionalLight already gives that sun's light, so the capture must not give it again.
  const cosine = towardsSun?.reduce((sum, value, i) => sum + value * (map.disc?.direction[i] ?? 0), 0) ?? 0
  const sunless: ImageMap = { ...map, disc: null }
  return cosine > SAME_SUN_COSINE ? sunless : map
}

function drawFaces(loop: FrameLoop, { position, size, ...lens }: CaptureOptions): Rows[] {
  const { world, tables, device, frame } = loop.context
  const { background } = tables.Environment.store
  const hidden = tables.Environment.entities.filter((entity) => !background[entity])
  const camera = addEntity(world)
  try {
    for (const entity of hidden) background[entity] = true
    addComponent(
      world,
      camera,
      set(tables.Camera.store, { ...lens, fovY: Math.PI / 2, target: renderTexture(size, size) }),
    )
    return ROTATIONS.map((rotation): Rows => {
      addComponent(world, camera, set(tables.Transform.store, { position, rotation }))
      loop.beginFrame(0, true)
      loop.drawCamera(camera)
      const data = new Float32Array(size * size * 4)
      device.setTarget(frame.surface.colorTarget)
      device.read(data)
      if (device.gl.isContextLost())
        throw new Error('captureEnvironment: the WebGL context was lost. Try again once it is restored.')
      const upsideDown = floatRows(size, size, data)
      return { ...upsideDown, read: (y, out) => upsideDown.read(size - 1 - y, out) }
    })
  } finally {
    for (const entity of hidden) background[entity] = false
    removeEntity(world, camera)
  }
}

function liftedSunOf(light: EnvironmentLight | null): Vec3 | undefined {
  if (!light?.map.sun) return undefined
  const [x, y, z] = light.map.sun.direction
  const [cosine, sine] = [Math.cos(light.rotation), Math.sin(light.rotation)]
  return [cosine * x + sine * z, y, cosine * z - sine * x]
}
