import { hasComponent, type World } from 'bitecs'
import { N8AOPostPass } from 'n8ao'
import { EffectComposer, EffectPass, RenderPass, SMAAEffect, ToneMappingEffect, ToneMappingMode } from 'postprocessing'
import { componentsOf, type Pixels } from 'relievo'
import * as THREE from 'three'
import { canvasPixels } from '../harness/index.ts'
import { addEnvironment } from './three-environment.ts'
import { threeScene, type ThreeScene } from './three-scene.ts'

export interface ThreePeerOptions {
  size: readonly [width: number, height: number]
  /** 4× multisampling if the camera has `antialias`, unless given. N8AO's own advice is SMAA. */
  antialias?: 'msaa' | 'smaa' | 'none'
  instancing?: boolean
}

/** three.js drawing what a Relievo camera would. */
export interface ThreePeer extends ThreeScene {
  readonly canvas: HTMLCanvasElement
  readonly renderer: THREE.WebGLRenderer
  /** Null when the scene is drawn straight to the canvas. */
  readonly composer: EffectComposer | null
  /** Present when the camera has `AmbientOcclusion`: N8AO at its default quality and full resolution. */
  readonly n8ao: N8AOPostPass | null
  /** Draws a frame. It reads nothing from the world: call `sync` first with what has moved. */
  render(): void
  /** The frame just drawn. */
  readPixels(): Pixels
  dispose(): void
}

const TONE_MAPPINGS = {
  neutral: [THREE.NeutralToneMapping, ToneMappingMode.NEUTRAL],
  aces: [THREE.ACESFilmicToneMapping, ToneMappingMode.ACES_FILMIC],
  agx: [THREE.AgXToneMapping, ToneMappingMode.AGX],
  none: [THREE.LinearToneMapping, ToneMappingMode.LINEAR],
} as const

/** Mirrors the world as it is now. Without occlusion or SMAA it draws straight to the canvas, three.js's quickest way. */
export function threePeer(from: { world: World; camera: number }, options: ThreePeerOptions): ThreePeer {
  const { world, camera: eye } = from
  const { Camera, AmbientOcclusion } = componentsOf(world)
  const { size, antialias = Camera.antialias[eye] ? 'msaa' : 'none', instancing } = options
  const occlusion = hasComponent(world, eye, AmbientOcclusion)
  const composed = occlusion || antialias === 'smaa'
  const mirror = threeScene(world, eye, size[0] / size[1], instancing)
  const { scene, camera } = mirror
  const [directToneMapping, mode] = TONE_MAPPINGS[Camera.toneMapping[eye]]

  const renderer = new THREE.WebGLRenderer({
    powerPreference: 'high-performance',
    antialias: !composed && antialias === 'msaa',
    depth: !composed,
  })
  renderer.setSize(size[0], size[1], false)
  renderer.shadowMap.enabled = true
  renderer.toneMapping = composed ? THREE.NoToneMapping : directToneMapping
  renderer.toneMappingExposure = Camera.exposure[eye]
  renderer.setClearColor(new THREE.Color().fromArray(Camera.clearColor[eye]))
  addEnvironment(world, scene)

  const multisampling = antialias === 'msaa' ? 4 : 0
  const composer = composed
    ? new EffectComposer(renderer, { frameBufferType: THREE.HalfFloatType, multisampling })
    : null
  const n8ao = occlusion ? new N8AOPostPass(scene, camera, ...size) : null
  composer?.addPass(new RenderPass(scene, camera))
  if (n8ao) {
    n8ao.configuration.aoRadius = AmbientOcclusion.radius[eye]
    // Its default exponent of 5 is far darker than ours. The exponent costs nothing.
    n8ao.configuration.intensity = 2
    composer?.addPass(n8ao)
  }
  const smaa = antialias === 'smaa' ? [new SMAAEffect()] : []
  composer?.addPass(new EffectPass(camera, ...smaa, new ToneMappingEffect({ mode })))

  return {
    ...mirror,
    canvas: renderer.domElement,
    renderer,
    composer,
    n8ao,
    render: () => (composer ? composer.render() : renderer.render(scene, camera)),
    readPixels: () => canvasPixels(renderer.domElement),
    dispose(): void {
      composer?.dispose()
      renderer.dispose()
      renderer.forceContextLoss()
    },
  }
}
