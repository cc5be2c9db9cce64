import { ambientOcclusion } from './ambient-occlusion.ts'
import { bloom, fog } from './camera-effects.ts'
import { camera } from './camera.ts'
import { colorGrading } from './color-grading.ts'
import { decal } from './decal.ts'
import { environment } from './environment.ts'
import { autoExposure, globalIllumination, reflections } from './global-illumination.ts'
import { levelOfDetail } from './level-of-detail.ts'
import { directionalLight, pointLight, spotLight } from './lights.ts'
import { line, trail } from './line.ts'
import { mesh } from './mesh.ts'
import { multiview } from './multiview.ts'
import { outline } from './outline.ts'
import { particles } from './particles.ts'
import { screenSpace } from './screen-space.ts'
import { shadow } from './shadow.ts'
import { sprite } from './sprite.ts'
import { staticEntity } from './static.ts'
import { label } from './text.ts'
import { tint } from './tint.ts'
import { transform } from './transform.ts'
import { vignette } from './vignette.ts'

/** The renderer's components, by the names that `componentsOf` gives them. Those of animation are in animation.ts. */
export const DEFINITIONS = {
  Transform: transform,
  Static: staticEntity,
  Mesh: mesh,
  Tint: tint,
  Decal: decal,
  Outline: outline,

  Sprite: sprite,
  Particles: particles,
  Text: label,
  ScreenSpace: screenSpace,
  Line: line,
  Trail: trail,

  DirectionalLight: directionalLight,
  SpotLight: spotLight,
  PointLight: pointLight,
  Shadow: shadow,
  Environment: environment,
  GlobalIllumination: globalIllumination,

  Camera: camera,
  AmbientOcclusion: ambientOcclusion,
  Reflections: reflections,
  Multiview: multiview,
  LevelOfDetail: levelOfDetail,
  AutoExposure: autoExposure,
  Bloom: bloom,
  Vignette: vignette,
  Fog: fog,
  ColorGrading: colorGrading,
}
