import { hasComponent, query, type World } from 'bitecs'
import * as pc from 'playcanvas'
import { componentsOf, worldMatrix, type Geometry, type StandardMaterial, type Vec2 } from 'relievo'
import type { BenchScene } from '../scenes/scene.ts'
import { environmentUrl, matrixWriter, meshGroups, type Peer } from './peer.ts'

/** PlayCanvas with hardware instancing, clustered lights, and its CameraFrame for HDR and occlusion. */
export async function playCanvasPeer({ world, camera, sun }: BenchScene, size: Vec2): Promise<Peer> {
  const { Camera, AmbientOcclusion } = componentsOf(world)
  const canvas = document.createElement('canvas')
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { antialias: false, depth: false } })
  app.setCanvasResolution(pc.RESOLUTION_FIXED, ...size)
  await addEnvironment(app, world)
  addLights(app, world, sun)

  const movers = new Map<number, () => void>()
  const stale = new Set<() => void>()
  const materials = new Map<StandardMaterial, pc.StandardMaterial>()
  for (const { geometry, material, entities } of meshGroups(world)) {
    const look = materials.get(material) ?? materialOf(app, material)
    materials.set(material, look)
    const instance = new pc.MeshInstance(meshOf(app, geometry), look)
    const node = addNode(app, entities.length === 1 ? worldMatrix(world, entities[0]) : undefined)
    node.addComponent('render', { meshInstances: [instance], castShadows: true })
    if (entities.length === 1) continue
    const matrices = new Float32Array(16 * entities.length)
    const format = pc.VertexFormat.getDefaultInstancingFormat(app.graphicsDevice)
    const buffer = new pc.VertexBuffer(app.graphicsDevice, format, entities.length, { usage: pc.BUFFER_DYNAMIC })
    const upload = (): void => void buffer.setData(matrices.buffer)
    instance.setInstancing(buffer)
    // Instances have no bounds of their own, and the sun's map is fitted to these.
    if (node.render) node.render.customAabb = new pc.BoundingBox(new pc.Vec3(0, 2, 0), new pc.Vec3(12, 3, 12))
    entities.forEach((entity, i) => {
      const write = matrixWriter(world, entity, matrices.subarray(16 * i, 16 * i + 16))
      movers.set(entity, () => (write(), void stale.add(upload)))
    })
  }

  const eye = addNode(app)
  const lens = {
    fov: (Camera.fovY[camera] * 180) / Math.PI,
    nearClip: Camera.near[camera],
    farClip: Camera.far[camera],
  }
  const frame = new pc.CameraFrame(app, eye.addComponent('camera', lens) as pc.CameraComponent)
  frame.rendering.samples = Camera.antialias[camera] ? 4 : 1
  frame.rendering.toneMapping = pc.TONEMAP_NEUTRAL
  if (hasComponent(world, camera, AmbientOcclusion)) {
    // Of its two ways, this is the one without a depth pre-pass in front of the lighting.
    Object.assign(frame.ssao, { type: pc.SSAOTYPE_COMBINE, radius: AmbientOcclusion.radius[camera] })
  }
  frame.update()
  movers.set(camera, () => place(eye, worldMatrix(world, camera)))

  const sync = (entities: Iterable<number>): void => {
    for (const entity of entities) movers.get(entity)?.()
    for (const upload of stale) upload()
    stale.clear()
  }
  sync(movers.keys())
  return { canvas, sync, render: () => (app.update(0), app.render()), dispose: () => app.destroy() }
}

function addNode(app: pc.Application, matrix?: number[]): pc.Entity {
  const node = new pc.Entity('', app)
  app.root.addChild(node)
  if (matrix) place(node, matrix)
  return node
}

function place(node: pc.Entity, elements: number[]): void {
  const matrix = new pc.Mat4().set(elements)
  node.setLocalPosition(matrix.getTranslation())
  node.setLocalRotation(new pc.Quat().setFromMat4(matrix))
  node.setLocalScale(matrix.getScale())
}

function meshOf(app: pc.Application, { positions, normals, uvs, indices }: Geometry): pc.Mesh {
  const mesh = new pc.Mesh(app.graphicsDevice)
  mesh.setPositions(positions)
  if (normals) mesh.setNormals(normals)
  if (uvs) mesh.setUvs(0, uvs)
  if (indices) mesh.setIndices(indices)
  mesh.update()
  return mesh
}

function materialOf(app: pc.Application, given: StandardMaterial): pc.StandardMaterial {
  const material = new pc.StandardMaterial()
  const diffuse = new pc.Color(...given.baseColor).gamma()
  const cull = given.doubleSided ? pc.CULLFACE_NONE : pc.CULLFACE_BACK
  Object.assign(material, { diffuse, cull, useMetalness: true, metalness: given.metallic, gloss: 1 - given.roughness })
  if (given.baseColorTexture) {
    material.diffuseMap = new pc.Texture(app.graphicsDevice, { format: pc.PIXELFORMAT_SRGBA8 })
    material.diffuseMap.setSource(given.baseColorTexture.source as HTMLImageElement)
  }
  material.update()
  return material
}

/** Its intensities are those of a white surface's radiance, so 1 / π of ours. Below 1 it reads them as gamma-encoded. */
function intensityOf(ours: number): number {
  return ours < Math.PI ? (ours / Math.PI) ** (1 / 2.2) : ours / Math.PI
}

function addLights(app: pc.Application, world: World, sun: number): void {
  const { DirectionalLight, PointLight, Shadow } = componentsOf(world)
  const node = addNode(app, worldMatrix(world, sun))
  // Its lights shine along −Y.
  node.rotateLocal(90, 0, 0)
  const shadow = {
    castShadows: true,
    shadowResolution: Shadow.resolution[sun],
    shadowDistance: 36,
    shadowBias: 0.2,
    normalOffsetBias: 0.05,
  }
  node.addComponent('light', {
    type: 'directional',
    intensity: intensityOf(DirectionalLight.intensity[sun]),
    ...shadow,
  })
  app.scene.lighting.shadowsEnabled = false
  for (const e of query(world, [PointLight])) {
    // Its inverse square is 16 / (d² + 1).
    const emission = {
      color: new pc.Color(...PointLight.color[e]).gamma(),
      intensity: intensityOf(PointLight.intensity[e] / 14),
    }
    const reach = { range: PointLight.range[e], falloffMode: pc.LIGHTFALLOFF_INVERSESQUARED }
    addNode(app, worldMatrix(world, e)).addComponent('light', { type: 'omni', ...emission, ...reach })
  }
}

async function addEnvironment(app: pc.Application, world: World): Promise<void> {
  const asset = new pc.Asset('sky', 'texture', { url: environmentUrl(world), filename: 'sky.hdr' }, { mipmaps: false })
  app.assets.add(asset)
  await new Promise((resolve, reject) => {
    asset.once('load', resolve)
    asset.once('error', reject)
    app.assets.load(asset)
  })
  const source = asset.resource as pc.Texture
  app.scene.skybox = pc.EnvLighting.generateSkyboxCubemap(source)
  app.scene.envAtlas = pc.EnvLighting.generateAtlas(pc.EnvLighting.generateLightingSource(source))
}
