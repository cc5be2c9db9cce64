import type { Regl } from 'regl'

// regl cannot describe most WebGL2 textures and framebuffers, but its generated code needs only a small record of each.
// These are made here, around objects from raw GL. They lean on regl's insides, which is why its version is pinned.

export interface TextureRecord {
  /** Binds it to a free unit, through regl's cache of them, and returns the unit. */
  bind(): number
  unbind(): void
}

const prototypes = new WeakMap<Regl, { texture: object; framebuffer: object }>()

export function textureRecord(regl: Regl, target: number, texture: WebGLTexture): TextureRecord {
  return Object.assign(Object.create(prototypesOf(regl).texture) as TextureRecord, {
    target,
    texture,
    unit: -1,
    bindCount: 0,
  })
}

/** A value for a command's `framebuffer` option. */
export function framebufferRecord(
  regl: Regl,
  framebuffer: WebGLFramebuffer,
  width: number,
  height: number,
  colors: number,
): object {
  const fields = { framebuffer, width, height, colorAttachments: { length: colors } }
  const record = Object.assign(Object.create(prototypesOf(regl).framebuffer) as object, fields)
  return Object.assign(() => record, { _reglType: 'framebuffer', _framebuffer: record })
}

function prototypesOf(regl: Regl): { texture: object; framebuffer: object } {
  let found = prototypes.get(regl)
  if (!found) {
    type Sample = { _framebuffer: object; color: { _texture: object }[]; destroy(): void }
    const sample = regl.framebuffer({ radius: 1, depth: false, stencil: false }) as unknown as Sample
    const [texture, framebuffer] = [sample.color[0]._texture, sample._framebuffer].map(
      (record) => Object.getPrototypeOf(record) as object,
    )
    sample.destroy()
    prototypes.set(regl, (found = { texture, framebuffer }))
  }
  return found
}
