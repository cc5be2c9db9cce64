// Strict mode: a real context that acts as the drivers of phones, Metal and Direct3D do where it can, and notes what
// else they would punish. Software rasterisers forgive all of it. docs/testing.md lists the faults.
import { preparedCanvas, wrap } from '../gl-spy.ts'
import { createStage } from '../stage.ts'
import { delayLinks, limitTextureUnits, watchFlatInputs, watchShaders } from './programs.ts'
import { limitMemory, watchBlockUploads, watchSamples } from './storage.ts'

const EVERY_EMULATION = { halfStructs: true, interpolatingMix: true, sixteenUnits: true, memoryLimit: Infinity }
export const NO_EMULATION = { halfStructs: false, interpolatingMix: false, sixteenUnits: false }

const KINDS = [
  'derivative-after-discard',
  'flat',
  'crowded-array',
  'regroupable-sum',
  'texture-units',
  'partial-upload',
  // These three are found only within `frame`.
  'blocking-link',
  'stored-samples',
  'reloaded-samples',
]

const drivers = new WeakMap()

/** A canvas in strict mode. Every emulation is on unless `options` turn it off. */
export function strictCanvas(options = {}) {
  return preparedCanvas((gl) => Object.assign(driverOf(gl).options, options))
}

/** A stage on such a canvas, with its `driver`. */
export function strictStage({ size, ...options } = {}) {
  const stage = createStage({ size, canvas: strictCanvas(options) })
  return { ...stage, driver: driverOf(stage.gl) }
}

/** Puts a context into strict mode, if it is not yet. */
export function driverOf(gl) {
  if (drivers.has(gl)) return drivers.get(gl)
  const found = new Map(KINDS.map((kind) => [kind, new Set<string>()]))
  const offered = new Map()
  const driver = {
    /** They may be changed at any time. Those that rewrite shaders hold for the ones compiled afterwards. */
    options: { ...EVERY_EMULATION },
    /** How many allocations have failed. */
    refusals: 0,
    inFrame: false,
    report: (kind, fault) => found.get(kind).add(fault),
    offer: (name, extension) => offered.set(name, extension),

    /** What has been found of some kinds, or of all. */
    faults: (...kinds) =>
      (kinds.length > 0 ? kinds : KINDS).flatMap((kind) => [...found.get(kind)].map((fault) => `${kind}: ${fault}`)),
    forget: () => found.forEach((faults) => faults.clear()),
    /** The bytes of all textures and renderbuffers. */
    allocatedBytes: () => allocatedBytes(),

    /** Watches `render` as one frame of a running game, which may not wait and must leave no samples behind. */
    frame(render) {
      driver.inFrame = true
      try {
        render()
      } finally {
        driver.inFrame = false
        endFrame()
      }
    },
  }
  const outlinesOf = watchShaders(gl, driver)
  watchFlatInputs(gl, driver, outlinesOf)
  limitTextureUnits(gl, driver, outlinesOf)
  delayLinks(gl, driver)
  watchBlockUploads(gl, driver)
  const allocatedBytes = limitMemory(gl, driver)
  const endFrame = watchSamples(gl, driver)
  wrap(gl, 'getExtension', (get, name) => {
    // Asking also turns the real one on again after a lost context.
    const real = get(name)
    return offered.get(name) ?? real
  })
  // The wrappers go beneath the context, where a driver is, and leave its own properties to the renderer's adapter.
  Object.setPrototypeOf(gl, Object.assign(Object.create(Object.getPrototypeOf(gl)), gl))
  for (const name of Object.keys(gl)) Reflect.deleteProperty(gl, name)
  drivers.set(gl, driver)
  return driver
}
