// The renderer
export type { CaptureOptions } from '../systems/environment/capture.ts'
export type { PickOptions, ScreenRay } from '../systems/picking/index.ts'
export type { PickHit } from '../systems/picking/picker.ts'
export type { GameSystem, InspectedTexture, PassName, SystemFrame, SystemFunction } from './runtime/game-system.ts'
export type { RenderProblem } from './runtime/problems.ts'
export type { PassStats, RendererStats } from './runtime/stats.ts'
export type { WarmUpItem } from './runtime/warm-up.ts'
export { createGovernor, type Governor, type GovernorOptions } from './governor/governor.ts'
export { createRenderer, type Renderer, type RendererOptions } from './renderer.ts'

// Components
export type { Bounds, Color, ColorAlpha, Vec2, Vec3, Vec4 } from './base/vectors.ts'
export type { AmbientOcclusionFields } from './components/ambient-occlusion.ts'
export type { AnimatorFields } from './components/animator.ts'
export type { BloomFields, FogFields } from './components/camera-effects.ts'
export type { CameraFields, DebugView, ToneMapping } from './components/camera.ts'
export type { MorphFields, SkinFields } from './components/deformation.ts'
export type { DirectionalLightFields, PointLightFields, SpotLightFields } from './components/lights.ts'
export type { MeshFields } from './components/mesh.ts'
export type { MultiviewFields, ReferenceLayout } from './components/multiview.ts'
export type { ShadowFields } from './components/shadow.ts'
export { componentsOf, type Components } from './components/tables.ts'
export type { TintFields } from './components/tint.ts'
export type { VignetteFields } from './components/vignette.ts'
export type { TransformFields } from './components/transform.ts'
export { worldMatrix } from './components/world-matrix.ts'
export type {
  AutoExposureFields,
  GlobalIlluminationFields,
  ReflectionsFields,
} from './components/global-illumination.ts'

// Saving and ray casts
export type { AssetNames, SavedEntities } from './save/format.ts'
export { loadEntities } from './save/load-entities.ts'
export { saveEntities } from './save/save-entities.ts'
export type { RayHit } from './raycast/caster.ts'
export { raycast, type RaycastOptions } from './raycast/raycast.ts'

// Sprites, particles, text and lines
export { particlePresets, type ParticlePreset } from './assets/particle-presets.ts'
export { emitParticles } from './components/bursts.ts'
export { debugBox, debugLine, debugLines, debugSphere } from './components/debug-lines.ts'
export type { DebugBoxOptions, DebugOptions } from './components/debug-lines.ts'
export type { Curve, EffectFields, Facing, ImageFields } from './components/effect-fields.ts'
export type { LineFields, StrokeFields, TrailFields } from './components/line.ts'
export type { ParticlesFields } from './components/particles.ts'
export type { ScreenSpaceFields } from './components/screen-space.ts'
export type { SpriteFields } from './components/sprite.ts'
export type { TextFields } from './components/text.ts'

// Decals, outlines, grading and levels of detail
export { loadLut } from './assets/lut/load-lut.ts'
export type { Lut, LutTable } from './assets/lut/lut.ts'
export type { ColorGradingFields } from './components/color-grading.ts'
export type { DecalFields } from './components/decal.ts'
export type { OutlineFields } from './components/outline.ts'
export { setDetailLevels, type DetailLevel } from './assets/detail-levels.ts'
export type { LevelOfDetailFields } from './components/level-of-detail.ts'

// Geometry, materials, textures and animation
export type { Clip } from './assets/animation/clip.ts'
export type { Skeleton } from './assets/animation/skeleton.ts'
export { createGeometry, updateGeometry, type Geometry, type GeometryData } from './assets/geometry.ts'
export { materialShader, type MaterialShader, type MaterialShaderOptions } from './assets/material-shader.ts'
export { standardMaterial, type Material, type StandardFields, type StandardMaterial } from './assets/material.ts'
export type { LoadOptions, LoadProgress, Source } from './assets/read-source.ts'
export { box, cylinder, plane, sphere, torus, torusKnot } from './assets/shapes.ts'
export { createTexture, renderTexture, updateTexture } from './assets/texture.ts'
export type { Pixels, Texture, TextureOptions, TextureSource } from './assets/texture.ts'
export { onClipEvent, playClip, playingClip, type ClipListener } from './components/play-clip.ts'
export type { ClipEvent, ClipOptions, PlaybackFields, PlayingClip } from './components/playback.ts'

// Radiance materials
export { matcap, photographedBalls } from './assets/brdf/balls.ts'
export type { BallPhotograph, Matcap, PhotographedBalls } from './assets/brdf/balls.ts'
export type { Brdf } from './assets/brdf/brdf.ts'
export { customBrdf, type CustomBrdfOptions } from './assets/brdf/custom.ts'
export { carPaintBrdf, ggxBrdf, lambertBrdf, phongBrdf, velvetBrdf } from './assets/brdf/models.ts'
export type { CarPaintOptions, GgxOptions, PhongOptions, VelvetOptions } from './assets/brdf/models.ts'
export { radianceMaterial, type RadianceFields, type RadianceMaterial } from './assets/radiance-material.ts'

// Environments
export type { EnvironmentMap, Sun } from './assets/environment/environment-map.ts'
export { createEnvironment, uniformEnvironment } from './assets/environment/image-map.ts'
export type { EnvironmentOptions, PanoramaData } from './assets/environment/image-map.ts'
export { loadEnvironment, type EnvironmentFileOptions } from './assets/environment/load-environment.ts'
export { placeSun } from './assets/environment/place-sun.ts'
export { proceduralSky, updateSky, type SkyOptions } from './assets/environment/sky.ts'

// Multiview and displays
export { saveQuilt } from '../systems/display/save-quilt.ts'
export type { Display, QuiltPicture } from './assets/display.ts'
export { calibrationPattern } from './assets/displays/calibration-pattern.ts'
export { loadCalibration, type Calibration } from './assets/displays/calibration.ts'
export { anaglyph, colorPlusDepth, preview, quilt, sideBySide, topBottom } from './assets/displays/flat.ts'
export { alioscopy, interleaved, lenticular, parallaxBarrier, viewMask } from './assets/displays/interlaced.ts'
export { lookingGlass } from './assets/displays/looking-glass.ts'
export { loadQuilt, quiltPicture } from './assets/displays/quilt-picture.ts'
export { comfortableRange, comfortableViewCone, perceivedDepth } from './assets/multiview/comfort.ts'
export type { ComfortableRangeOptions, ComfortableViewConeOptions } from './assets/multiview/comfort.ts'
export { depthPictures } from './assets/multiview/depth-pictures.ts'
export type { DepthPicture, DepthPictures, DepthPicturesOptions } from './assets/multiview/depth-pictures.ts'
export { showOnCanvas } from '../systems/display/second-canvas.ts'
export { requestCalibration, type BridgeOptions } from './assets/displays/bridge.ts'
