import type { DrawCommand, Regl } from 'regl'
import vertex from '../../shaders/overlay/corners.glsl'
import fragment from '../../shaders/overlay/thumbnail.glsl'
import { componentsOf, type GameSystem, type SystemFunction } from '../index.ts'
import { element } from './dom.ts'

const SIDE = 96

/** `mode` picks the way of showing it in shaders/overlay/thumbnail.glsl. */
const PICTURES = [
  { caption: 'shadow depth', texture: 'shadowAtlas', mode: 'SHADOW_DEPTH' },
  { caption: 'shadow slopes', texture: 'shadowAtlas', mode: 'SHADOW_SLOPES' },
  { caption: 'occlusion', texture: 'occlusion', mode: 'OCCLUSION' },
  { caption: 'radiance maps', texture: 'radianceMaps', mode: 'LIGHT' },
  { caption: 'quilt', texture: 'quilt', mode: 'PLAIN' },
] as const

interface Slot {
  readonly picture: (typeof PICTURES)[number]
  readonly figure: HTMLElement
  readonly hole: HTMLElement
  /** The hole's place on the canvas, in pixels from the bottom left. */
  readonly box: { x: number; y: number; width: number; height: number }
  /** The texture's height over its width, or 0 while the frame has no such texture. */
  shape: number
}

/**
 * Pictures of the renderer's textures. Reading them back would stall the GPU and spoil the timings, so they are drawn
 * on the game's own canvas, under holes in the overlay.
 */
export class Thumbnails implements GameSystem {
  readonly name = 'overlay'
  readonly element: HTMLElement

  private readonly slots = PICTURES.map((picture): Slot => {
    const hole = element('div', `width:${SIDE}px`)
    const figure = element(
      'div',
      'display:none',
      element('div', 'padding:1px 3px;background:#0b0e14dd', picture.caption),
      hole,
    )
    return { picture, figure, hole, box: { x: 0, y: 0, width: 0, height: 0 }, shape: 0 }
  })
  /** Commands last as long as their context, through any number of times that the overlay is hidden. */
  private readonly compiled = new WeakMap<Regl, Record<string, DrawCommand>>()

  constructor() {
    const figures = this.slots.map((slot) => slot.figure)
    this.element = element('div', 'display:flex;flex:none;flex-wrap:wrap;gap:4px;max-height:inherit', ...figures)
  }

  setup(regl: Regl): SystemFunction {
    const commands = this.compiled.get(regl) ?? {}
    this.compiled.set(regl, commands)
    const props = { shown: null as unknown, box: this.slots[0].box }
    return (world, frame) => {
      if (componentsOf(world).Camera.target[frame.camera]) return
      for (let i = 0; i < this.slots.length; i++) {
        const slot = this.slots[i]
        const { texture, mode } = slot.picture
        const shown = frame.inspect(texture)
        slot.shape = shown ? shown.height / shown.width : 0
        if (!shown || slot.box.height === 0) continue
        props.shown = shown.texture
        props.box = slot.box
        const draw = (commands[mode] ??= compile(regl, mode))
        draw(props)
      }
    }
  }

  /** Sizes the holes to the textures, and finds them on the canvas. */
  layOut(canvas: HTMLCanvasElement | null, direction: 'row' | 'column'): void {
    this.element.style.flexDirection = direction
    const area = canvas?.getBoundingClientRect()
    for (const { figure, hole, shape } of this.slots) {
      figure.style.display = shape > 0 && area?.width ? '' : 'none'
      hole.style.height = `${Math.round(SIDE * Math.min(Math.max(shape, 0.25), 1.5))}px`
    }
    if (!canvas || !area) return
    const [scaleX, scaleY] = [canvas.width / area.width, canvas.height / area.height]
    for (const { hole, box } of this.slots) {
      const { left, bottom, width, height } = hole.getBoundingClientRect()
      box.x = Math.round((left - area.left) * scaleX)
      box.y = Math.round((area.bottom - bottom) * scaleY)
      box.width = Math.round(width * scaleX)
      box.height = Math.round(height * scaleY) || 0
    }
  }
}

function compile(regl: Regl, mode: string): DrawCommand {
  const head = `#version 300 es
precision highp float; precision highp int; precision highp sampler2D; precision highp usampler2D;
#define ${mode}
`
  const prop = regl.prop<Record<string, never>, string>
  return regl({
    vert: head + vertex,
    frag: head + fragment,
    uniforms: { shown: prop('shown') },
    viewport: prop('box'),
    scissor: { enable: false },
    depth: { enable: false },
    count: 3,
  })
}
