import { ambientOcclusion } from './ambient-occlusion.ts'
import { bloom, fog } from './camera-effects.ts'
import { camera } from './camera.ts'
import { environment } from './environment.ts'
import { directionalLight, pointLight, spotLight } from './lights.ts'
import { mesh } from './mesh.ts'
import { multiview } from './multiview.ts'
import { shadow } from './shadow.ts'
import { effects } from './staged/effects.ts'
import { finishes } from './staged/finishes.ts'
import { gi } from './staged/gi.ts'
import { multiview as headsets } from './staged/multiview.ts'
import { speed } from './staged/speed.ts'
import { tint } from './tint.ts'
import { transform } from './transform.ts'
import { vignette } from './vignette.ts'

/** The renderer's components, by the names that `componentsOf` gives them. Those of animation are in animation.ts. */
export const DEFINITIONS = {
  Transform: transform,
  Mesh: mesh,
  Tint: tint,
  Camera: camera,
  DirectionalLight: directionalLight,
  SpotLight: spotLight,
  PointLight: pointLight,
  Shadow: shadow,
  Environment: environment,
  AmbientOcclusion: ambientOcclusion,
  Multiview: multiview,
  Bloom: bloom,
  Vignette: vignette,
  Fog: fog,
  ...gi,
  ...effects,
  ...finishes,
  ...headsets,
  ...speed,
}
