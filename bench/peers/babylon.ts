import * as B from '@babylonjs/core'
import { hasComponent, query, type World } from 'bitecs'
import { componentsOf, worldMatrix, type StandardMaterial, type Vec2 } from 'relievo'
import type { BenchScene } from '../scenes/scene.ts'
import { environmentUrl, matrixWriter, meshGroups, type Peer } from './peer.ts'

/** Babylon.js with thin instances, frozen materials, clustered lights, and its SSAO2 pipeline at half resolution. */
export async function babylonPeer({ world, camera, sun }: BenchScene, [width, height]: Vec2): Promise<Peer> {
  const { Camera, AmbientOcclusion } = componentsOf(world)
  const canvas = Object.assign(document.createElement('canvas'), { width, height })
  B.Logger.LogLevels = B.Logger.WarningLogLevel | B.Logger.ErrorLogLevel
  // Its default of 4 stalls llvmpipe. three.js and PlayCanvas default to 1.
  B.BaseTexture.DEFAULT_ANISOTROPIC_FILTERING_LEVEL = 1
  const engine = new B.Engine(canvas, false)
  engine.setSize(width, height)
  const scene = Object.assign(new B.Scene(engine), { useRightHandedSystem: true, skipPointerMovePicking: true })
  scene.imageProcessingConfiguration.toneMappingEnabled = true
  scene.imageProcessingConfiguration.toneMappingType = B.ImageProcessingConfiguration.TONEMAPPING_KHR_PBR_NEUTRAL
  const eye = Object.assign(new B.TargetCamera('', B.Vector3.Zero(), scene), {
    fov: Camera.fovY[camera],
    minZ: Camera.near[camera],
    maxZ: Camera.far[camera],
  })
  const shadows = addLights(scene, world, sun)

  const movers = new Map<number, () => void>()
  const stale = new Set<B.Mesh>()
  const materials = new Map<StandardMaterial, B.PBRMaterial>()
  for (const { geometry, material, entities } of meshGroups(world)) {
    const { positions, normals, uvs, indices } = geometry
    const mesh = new B.Mesh('', scene)
    Object.assign(new B.VertexData(), { positions, normals, uvs, indices }).applyToMesh(mesh)
    materials.set(material, materials.get(material) ?? materialOf(scene, material))
    Object.assign(mesh, {
      material: materials.get(material),
      receiveShadows: true,
      sideOrientation: B.Material.CounterClockWiseSideOrientation,
    })
    shadows.addShadowCaster(mesh)
    const matrices = new Float32Array(16 * entities.length)
    entities.forEach((entity, i) => {
      const write = matrixWriter(world, entity, matrices.subarray(16 * i, 16 * i + 16))
      write()
      movers.set(entity, () => (write(), void stale.add(mesh)))
    })
    mesh.thinInstanceSetBuffer('matrix', matrices, 16, false)
    mesh.freezeWorldMatrix()
  }
  movers.set(camera, () => {
    const m = worldMatrix(world, camera)
    eye.position.fromArray(m, 12)
    eye.setTarget(eye.position.subtract(B.Vector3.FromArray(m, 8)))
  })
  movers.get(camera)?.()

  const sky = await new Promise<B.HDRCubeTexture>((resolve, reject) => {
    const texture = new B.HDRCubeTexture(
      environmentUrl(world),
      scene,
      128,
      false,
      true,
      false,
      true,
      () => resolve(texture),
      reject,
    )
  })
  scene.createDefaultSkybox(sky, true, Camera.far[camera])
  if (hasComponent(world, camera, AmbientOcclusion)) {
    const occlusion = new B.SSAO2RenderingPipeline('', scene, { ssaoRatio: 0.5, blurRatio: 1 }, [eye])
    Object.assign(occlusion, {
      radius: AmbientOcclusion.radius[camera],
      textureSamples: Camera.antialias[camera] ? 4 : 1,
    })
  }

  const render = (): void => {
    engine.beginFrame()
    scene.render()
    engine.endFrame()
  }
  // It loads and compiles shaders in the background, and leaves out of a frame whatever is not ready.
  for (let round = 0; round < 3; round++) {
    await scene.whenReadyAsync(true)
    render()
  }
  scene.freezeMaterials()
  const sync = (entities: readonly number[]): void => {
    for (const entity of entities) movers.get(entity)?.()
    for (const mesh of stale) mesh.thinInstanceBufferUpdated('matrix')
    stale.clear()
  }
  return { canvas, sync, render, dispose: () => engine.dispose() }
}

function materialOf(
  scene: B.Scene,
  { baseColor, baseColorTexture, metallic, roughness, doubleSided }: StandardMaterial,
): B.PBRMaterial {
  const material = new B.PBRMaterial('', scene)
  Object.assign(material, {
    albedoColor: B.Color3.FromArray(baseColor),
    metallic,
    roughness,
    backFaceCulling: !doubleSided,
    useGLTFLightFalloff: true,
  })
  if (baseColorTexture) {
    const image = baseColorTexture.source as ImageBitmap
    const texture = new B.DynamicTexture('', { width: image.width, height: image.height }, scene, true)
    texture.getContext().drawImage(image, 0, 0)
    texture.update(false)
    material.albedoTexture = texture
  }
  return material
}

function addLights(scene: B.Scene, world: World, sun: number): B.ShadowGenerator {
  const { DirectionalLight, PointLight, Shadow } = componentsOf(world)
  const back = B.Vector3.FromArray(worldMatrix(world, sun), 8)
  const light = new B.DirectionalLight('', back.negate(), scene)
  Object.assign(light, {
    position: back.scale(30),
    intensity: DirectionalLight.intensity[sun],
    autoCalcShadowZBounds: true,
  })
  const points = Array.from(query(world, [PointLight]), (e) => {
    const point = new B.PointLight('', B.Vector3.FromArray(worldMatrix(world, e), 12), scene, true)
    return Object.assign(point, {
      diffuse: B.Color3.FromArray(PointLight.color[e]),
      intensity: PointLight.intensity[e],
      range: PointLight.range[e],
    })
  })
  if (points.length > 0) new B.ClusteredLightContainer('', points, scene)
  const filter = { usePercentageCloserFiltering: true, filteringQuality: B.ShadowGenerator.QUALITY_MEDIUM }
  return Object.assign(new B.ShadowGenerator(Shadow.resolution[sun], light), {
    ...filter,
    bias: 0.002,
    normalBias: 0.02,
  })
}
