import { componentsOf } from 'relievo'
import { srgbByte } from '../support/pictures.ts'
import { RayCaster } from './ray-caster.ts'

/**
 * The views of a multiview camera that stands at the origin and faces −Z, by ray casting. There is no matrix in it:
 * each ray joins an eye to a point of the window on the focal plane. Surfaces show their base colour, unlit, and
 * blended ones are laid over what is behind them.
 */
export function castViews(world, camera, [width, height], samples = 3) {
  const { Camera, Multiview, Mesh } = componentsOf(world)
  const caster = new RayCaster(world, { include: () => true })
  const [count, focus] = [Multiview.views[camera], Multiview.focusDistance[camera]]
  const parallel = Camera.projection[camera] === 'orthographic'
  const pixel = (parallel ? Camera.height[camera] : 2 * focus * Math.tan(Camera.fovY[camera] / 2)) / height

  function colorAlong(origin, direction, near = 0) {
    const hit = caster.cast(origin, direction, { near, cull: true })
    if (!hit) return Camera.clearColor[camera]
    const { baseColor, alphaMode } = Mesh.material[hit.entity]
    if (alphaMode !== 'blend') return baseColor
    const behind = colorAlong(origin, direction, hit.distance + 1e-4)
    return [0, 1, 2].map((c) => behind[c] + baseColor[3] * (baseColor[c] - behind[c]))
  }

  return Array.from({ length: count }, (_, view) => {
    const eye = focus * Math.tan(Multiview.viewCone[camera] * (view / (count - 1) - 0.5))
    const data = new Uint8ClampedArray(4 * width * height).fill(255)
    for (let i = 0; i < width * height; i++) {
      const sum = [0, 0, 0]
      for (let s = 0; s < samples; s++) {
        const x = pixel * ((i % width) + (s + 0.5) / samples - width / 2)
        const y = pixel * (height / 2 - Math.floor(i / width) - (((5 * s) % samples) + 0.5) / samples)
        const origin = parallel ? [x + eye, y, 0] : [eye, 0, 0]
        const towards = [x - origin[0], y - origin[1], -focus]
        const length = Math.hypot(...towards)
        const color = colorAlong(
          origin,
          towards.map((part) => part / length),
        )
        for (let c = 0; c < 3; c++) sum[c] += color[c] / samples
      }
      data.set(sum.map(srgbByte), 4 * i)
    }
    return { width, height, data }
  })
}
