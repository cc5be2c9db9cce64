import { query, type World } from 'bitecs'
import { BufferAttribute, BufferGeometry, DoubleSide, Matrix3, Matrix4, Ray, Triangle, Vector3 } from 'three'
import { MeshBVH } from 'three-mesh-bvh'
import { elementCount, type Geometry } from '../../src/assets/geometry.ts'
import type { Material } from '../../src/assets/material.ts'
import type { Pixels } from '../../src/assets/texture.ts'
import type { Vec2, Vec3 } from '../../src/base/vectors.ts'
import { componentsOf } from '../../src/components/tables.ts'
import { worldMatrix } from '../../src/components/world-matrix.ts'

export interface Hit {
  entity: number
  /** Along the ray, in metres. */
  distance: number
  position: Vec3
  /** The triangle's unit normal, on the side that the ray came from. */
  normal: Vec3
  /** The interpolated vertex normal, on that same side. */
  smoothNormal: Vec3
  frontFacing: boolean
  uv: Vec2
}

export interface CameraRay {
  origin: Vec3
  /** Of unit length. */
  direction: Vec3
  near: number
  far: number
}

export interface RayCasterOptions {
  /** Which of the visible meshes take part. By default, all that are not blended. */
  include?(entity: number): boolean
  /** Whether a point is cut away. By default, masked materials are, by a base colour texture made of bytes. */
  cutOut?(entity: number, uv: Vec2): boolean
}

interface Part {
  entity: number
  geometry: Geometry
  material: Material | null
  worldFromLocal: Matrix4
  firstTriangle: number
}

/** Ray casts against a world's triangles as they stand at construction: unskinned, unmorphed and undisplaced. */
export class RayCaster {
  private readonly bvh: MeshBVH
  private readonly partOfTriangle: Part[] = []
  /** Subtracted in doubles, so that a scene far from the world's origin keeps its precision. */
  private readonly centre = new Vector3()
  private readonly ray = new Ray()
  private readonly corners: BufferAttribute

  constructor(
    private readonly world: World,
    private readonly options: RayCasterOptions = {},
  ) {
    const { Mesh } = componentsOf(world)
    const include = options.include ?? ((entity: number): boolean => Mesh.material[entity]?.alphaMode !== 'blend')
    const positions: number[] = []
    const point = new Vector3()
    for (const entity of query(world, [Mesh])) {
      const geometry = Mesh.geometry[entity]
      if (geometry?.mode !== 'triangles' || !Mesh.visible[entity] || !include(entity)) continue
      const worldFromLocal = new Matrix4().fromArray(worldMatrix(world, entity))
      if (positions.length === 0) this.centre.setFromMatrixPosition(worldFromLocal)
      const material = Mesh.material[entity]
      const part = { entity, geometry, material, worldFromLocal, firstTriangle: positions.length / 9 }
      for (let i = 0; i < elementCount(geometry); i++) {
        point.fromArray(geometry.positions, 3 * (geometry.indices?.[i] ?? i))
        point.applyMatrix4(worldFromLocal).sub(this.centre)
        positions.push(point.x, point.y, point.z)
        if (i % 3 === 0) this.partOfTriangle.push(part)
      }
    }
    this.corners = new BufferAttribute(Float32Array.from(positions), 3)
    this.bvh = new MeshBVH(new BufferGeometry().setAttribute('position', this.corners))
  }

  /** The nearest surface along a unit direction. With `cull`, the backs of one-sided materials are passed through. */
  cast(origin: Vec3, direction: Vec3, { near = 0, far = Infinity, cull = false } = {}): Hit | null {
    this.aim(origin, direction)
    for (let from = near; ;) {
      const found = this.bvh.raycastFirst(this.ray, DoubleSide, from, far)
      if (!found?.face) return null
      const triangle = Math.floor(found.face.a / 3)
      const { material } = this.partOfTriangle[triangle]
      const hit = this.describe(triangle, found.point, found.distance)
      const culled = cull && !hit.frontFacing && !material?.doubleSided
      if (!culled && !(this.options.cutOut?.(hit.entity, hit.uv) ?? isMasked(material, hit.uv))) return hit
      from = found.distance * (1 + 1e-9) + 1e-12
    }
  }

  /** Whether either side of any surface lies within `far`. Lift `origin` off its own surface first, with `offset`. */
  blocked(origin: Vec3, direction: Vec3, far = Infinity): boolean {
    this.aim(origin, direction)
    const found = this.bvh.raycastFirst(this.ray, DoubleSide, 0, far)
    if (!found?.face) return false
    const solid = this.partOfTriangle[Math.floor(found.face.a / 3)].material?.alphaMode !== 'mask'
    return (solid && !this.options.cutOut) || this.cast(origin, direction, { far }) !== null
  }

  /** What the camera sees at the centre of each pixel, top row first, as `readPixels` has them. */
  view(camera: number, width: number, height: number): (Hit | null)[] {
    const rayAt = cameraRays(this.world, camera, width, height)
    return Array.from({ length: width * height }, (_, i) => {
      const { origin, direction, near, far } = rayAt((i % width) + 0.5, Math.floor(i / width) + 0.5)
      return this.cast(origin, direction, { near, far, cull: true })
    })
  }

  private aim(origin: Vec3, direction: Vec3): void {
    this.ray.origin.fromArray(origin).sub(this.centre)
    this.ray.direction.fromArray(direction)
  }

  private describe(triangle: number, point: Vector3, distance: number): Hit {
    const { entity, geometry, worldFromLocal, firstTriangle } = this.partOfTriangle[triangle]
    const face = new Triangle().setFromAttributeAndIndices(
      this.corners,
      3 * triangle,
      3 * triangle + 1,
      3 * triangle + 2,
    )
    const weights = face.getBarycoord(point, new Vector3())?.toArray() ?? [1, 0, 0]
    const blend = (values: Float32Array | null, size: number, component: number): number =>
      weights.reduce((sum, weight, corner) => {
        const element = 3 * (triangle - firstTriangle) + corner
        return sum + weight * (values?.[size * (geometry.indices?.[element] ?? element) + component] ?? 0)
      }, 0)

    const normal = face.getNormal(new Vector3()).multiplyScalar(Math.sign(worldFromLocal.determinant()))
    const smooth = new Vector3().fromArray([0, 1, 2].map((axis) => blend(geometry.normals, 3, axis)))
    if (geometry.normals) smooth.applyNormalMatrix(new Matrix3().getNormalMatrix(worldFromLocal))
    else smooth.copy(normal)
    const side = normal.dot(this.ray.direction) < 0 ? 1 : -1
    return {
      entity,
      distance,
      position: point.clone().add(this.centre).toArray(),
      normal: normal.multiplyScalar(side).toArray(),
      smoothNormal: smooth.multiplyScalar(side).toArray(),
      frontFacing: side > 0,
      uv: [blend(geometry.uvs, 2, 0), blend(geometry.uvs, 2, 1)],
    }
  }
}

/** The camera's ray through a point of a picture, in pixels from its top left. A pixel's centre is at + 0.5. */
export function cameraRays(
  world: World,
  camera: number,
  width: number,
  height: number,
): (x: number, y: number) => CameraRay {
  const { Camera } = componentsOf(world)
  const worldFromCamera = new Matrix4().fromArray(worldMatrix(world, camera))
  const [right, up, back] = [0, 1, 2].map((axis) =>
    new Vector3().setFromMatrixColumn(worldFromCamera, axis).normalize(),
  )
  const eye = new Vector3().setFromMatrixPosition(worldFromCamera)
  const flat = Camera.projection[camera] === 'orthographic'
  const pixel = (flat ? Camera.height[camera] : 2 * Math.tan(Camera.fovY[camera] / 2)) / height
  const [near, far] = [Camera.near[camera], Camera.far[camera]]
  return (x, y) => {
    const across = right.clone().multiplyScalar((x - width / 2) * pixel)
    across.addScaledVector(up, (height / 2 - y) * pixel)
    const origin = flat ? across.clone().add(eye) : eye
    const direction = (flat ? new Vector3() : across).sub(back)
    const stretch = direction.length()
    return {
      origin: origin.toArray(),
      direction: direction.normalize().toArray(),
      near: near * stretch,
      far: far * stretch,
    }
  }
}

/** `point + distance × direction`. */
export function offset(point: Vec3, direction: Vec3, distance: number): Vec3 {
  return [point[0] + distance * direction[0], point[1] + distance * direction[1], point[2] + distance * direction[2]]
}

/** The alpha test, on the nearest texel of a repeating texture. */
function isMasked(material: Material | null, [u, v]: Vec2): boolean {
  if (material?.alphaMode !== 'mask') return false
  const image = material.baseColorTexture?.source as Partial<Pixels> | undefined
  let alpha = material.baseColor[3] ?? 1
  if (image?.data && image.width && image.height) {
    const [x, y] = [(u - Math.floor(u)) * image.width, (v - Math.floor(v)) * image.height].map(Math.floor)
    alpha *= image.data[4 * (y * image.width + x) + 3] / 255
  }
  return alpha < material.alphaCutoff
}
