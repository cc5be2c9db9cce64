import { addComponent, addEntity, createWorld, getAllEntities, removeEntity, set, type World } from 'bitecs'
import { box, componentsOf, createEnvironment, createRenderer, createTexture, materialShader } from 'relievo'
import { plane, preview, sphere, standardMaterial } from 'relievo'
import type { Material, Pixels, RenderProblem, Texture, Vec3 } from 'relievo'
import { plus } from './rays.ts'
import { BACKDROP, HEIGHT, LATTICE_CELLS, skyRadiance, WIDTH, type Scene, type Shape } from './scene.ts'

export interface Drawing {
  pixels: Pixels
  /** What the renderer reported meanwhile. */
  problems: RenderProblem[]
}

const GEOMETRY = { box: box(), ball: sphere({ segments: 96 }), card: plane() }
const SKY_ROWS = 32

// The bits come from a uniform, so that no compiler can remove the NaN.
const UNDEFINED_LIGHT = materialShader({
  surface: 'void describe(inout Surface s) { s.emissive = vec3(uintBitsToFloat(uint(upperBits) << 16)); }',
  uniforms: { upperBits: 0x7fc0 },
})

/** Returns a function that draws a scene with Relievo, at its default settings. It throws if there is no WebGL2. */
export function createStage(canvas: HTMLCanvasElement): (scene: Scene) => Promise<Drawing> {
  const world = createWorld()
  const problems: RenderProblem[] = []
  const renderer = createRenderer({ world, canvas, size: [WIDTH, HEIGHT], onError: (one) => problems.push(one) })
  return async (scene) => {
    for (const entity of getAllEntities(world)) removeEntity(world, entity)
    populate(world, scene)
    // `ready` would wait for the context to come back, which may never happen.
    const done = new AbortController()
    const lost = new Promise((resolve) => canvas.addEventListener('webglcontextlost', resolve, { signal: done.signal }))
    if (!canvas.getContext('webgl2')?.isContextLost()) await Promise.race([renderer.ready(), lost])
    done.abort()
    return { pixels: renderer.readPixels(), problems: problems.splice(0) }
  }
}

function populate(world: World, scene: Scene): void {
  const { Transform, Mesh, DirectionalLight, PointLight, Shadow, Environment } = componentsOf(world)
  const placed = (at: Vec3): Vec3 => plus(at, scene.origin ?? [0, 0, 0])
  for (const shape of scene.shapes) {
    const [width, height, depth] = shape.size
    const transform = set(Transform, { position: placed(shape.at), scale: [width, height || 1, depth] })
    addEntity(world, transform, set(Mesh, { geometry: GEOMETRY[shape.kind], material: materialOf(shape) }))
  }
  for (const { kind, at, color, intensity, shadow } of scene.lights) {
    const light = addEntity(world, set(Transform, { position: placed(at), lookAt: placed([0, 0, 0]) }))
    addComponent(world, light, set(kind === 'sun' ? DirectionalLight : PointLight, { color, intensity }))
    if (shadow) addComponent(world, light, set(Shadow, { edges: shadow }))
  }
  const { sky } = scene
  if (sky) {
    const rows = Array.from({ length: SKY_ROWS }, (_, y) =>
      skyRadiance(sky, Math.cos((Math.PI * (y + 0.5)) / SKY_ROWS)),
    )
    const data = rows.flatMap((radiance) => new Array<Vec3>(2 * SKY_ROWS).fill(radiance).flat())
    addEntity(world, set(Environment, { map: createEnvironment({ width: 2 * SKY_ROWS, height: SKY_ROWS, data }) }))
  }
  addCamera(world, scene, placed(scene.eye), placed(scene.focus))
}

function addCamera(world: World, scene: Scene, position: Vec3, lookAt: Vec3): void {
  const { Transform, Camera, AmbientOcclusion, Bloom, Multiview } = componentsOf(world)
  const lens = { fovY: scene.fovY, clearColor: BACKDROP, toneMapping: scene.toneMapped ? 'neutral' : 'none' }
  const camera = addEntity(world, set(Transform, { position, lookAt }), set(Camera, lens))
  if (scene.occlusion) {
    addComponent(world, camera, set(AmbientOcclusion, { radius: scene.occlusion }))
    addComponent(world, camera, set(Camera, { debugView: 'occlusion' }))
  }
  // Nothing is bright enough to glow, but bloom would spread a NaN across the picture.
  if (scene.shapes.some((shape) => shape.undefinedLight)) addComponent(world, camera, set(Bloom, { threshold: 4 }))
  if (scene.synthesised) {
    const display = preview({ view: 1, viewSize: [WIDTH, HEIGHT] })
    addComponent(world, camera, set(Multiview, { views: 3, references: 'ends', viewCone: 0.2, display }))
  }
}

function materialOf({ color, unlit = false, alpha = 1, lattice, undefinedLight }: Shape): Material {
  return standardMaterial({
    baseColor: undefinedLight ? [0, 0, 0] : [...color, alpha],
    baseColorTexture: lattice ? latticeTexture() : null,
    alphaMode: lattice ? 'mask' : alpha < 1 ? 'blend' : 'opaque',
    shader: undefinedLight ? UNDEFINED_LIGHT : null,
    unlit,
    metallic: 0,
    roughness: 1,
    specular: 0,
  })
}

function latticeTexture(): Texture {
  const data = new Uint8Array(4 * LATTICE_CELLS ** 2).fill(255)
  for (let y = 1; y < LATTICE_CELLS; y += 2) {
    for (let x = 1; x < LATTICE_CELLS; x += 2) data[4 * (y * LATTICE_CELLS + x) + 3] = 0
  }
  const pixels = { width: LATTICE_CELLS, height: LATTICE_CELLS, data }
  return createTexture(pixels, { filter: 'nearest', mipmaps: false, wrapU: 'clamp', wrapV: 'clamp' })
}
