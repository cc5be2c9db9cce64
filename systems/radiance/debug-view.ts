import { vec3 } from 'gl-matrix'
import debug from '../../shaders/radiance/debug.glsl'
import type { Frame } from '../../src/frame/frame.ts'
import type { Command, ShaderChunk } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import { warpUniforms, type BlendedMap } from './blended-map.ts'
import { blendedMapOf, type Entry, type MaterialLights } from './material-lights.ts'
import { PicturedLight } from './pictured-light.ts'

const PANELS = 7
const UNSCALED = [1, 1, 1]
const UP = vec3.fromValues(0, 1, 0)

/** Shows, along the bottom of a camera's picture, how the maps of the material nearest to its middle come about. */
export function createDebugView(device: Device): (frame: Frame, lights: MaterialLights) => void {
  const commands = new Map<ShaderChunk, Command<BlendedMap>>()
  const mapFromEye = new Float32Array(9)
  const [right, up, toEye] = [0, 3, 6].map((at) => mapFromEye.subarray(at, at + 3))
  const strip = { x: 0, y: 0, width: 0, height: 0 }
  let scale: ArrayLike<number> = UNSCALED
  const uniforms = {
    ...warpUniforms,
    blendedMap: (map: BlendedMap) => map.texture,
    mapFromEye: () => mapFromEye,
    scale: () => scale,
  }

  return ({ camera, environment, tone }, lights) => {
    const entry = mostCentral(lights)
    if (!entry) return
    const baked = environment && !(entry.light instanceof PicturedLight)
    scale = baked ? environment.scale : UNSCALED
    entry.aim.toEye(camera, baked ? environment.rotation : 0, toEye)
    vec3.normalize(right, vec3.cross(right, UP, toEye))
    vec3.cross(up, toEye, right)

    let draw = commands.get(tone.chunk)
    if (!draw)
      commands.set(
        tone.chunk,
        (draw = device.screenCommand({ fragmentChunks: [tone.chunk], fragment: debug, uniforms })),
      )
    const { viewport } = camera
    strip.height = Math.ceil(Math.min(viewport.width / PANELS, viewport.height / 5))
    strip.width = Math.min(PANELS * strip.height, viewport.width)
    strip.x = viewport.x + ((viewport.width - strip.width) >> 1)
    strip.y = viewport.y
    for (let lobe = 0; lobe < 2; lobe++) {
      const map = blendedMapOf(entry, lobe)
      if (!map) continue
      device.setTarget(camera.output, strip)
      draw(map)
      strip.y += strip.height
    }
  }
}

function mostCentral({ visible, visibleCount }: MaterialLights): Entry | null {
  let best: Entry | null = null
  for (let i = 0; i < visibleCount; i++) {
    const entry = visible[i] as Entry
    const hasMap = blendedMapOf(entry, 0) ?? blendedMapOf(entry, 1)
    if (hasMap && (!best || entry.aim.remoteness < best.aim.remoteness)) best = entry
  }
  return best
}
