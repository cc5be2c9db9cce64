import { addComponent, query, removeComponent, set } from 'bitecs'
import {
  alioscopy,
  anaglyph,
  componentsOf,
  interleaved,
  lenticular,
  lookingGlass,
  preview,
  quilt,
  sideBySide,
} from 'relievo'
import type { Display } from 'relievo'
import { Searchlight } from './components.ts'
import type { Level } from './level.ts'
import type { Stage } from './stage.ts'
import { BOOM_LENGTH } from './systems/follow-ball.ts'

/** Under `auto`, Relievo's governor starts from the highest of these and lowers it until the frame rate holds. */
const HIGH = {
  renderScale: 1,
  antialias: true,
  resolution: 2048,
  cascades: 3,
  distance: 85,
  effects: 'medium',
} as const
export const QUALITIES = {
  auto: HIGH,
  high: HIGH,
  medium: { renderScale: 0.8, antialias: true, resolution: 1024, cascades: 2, distance: 60, effects: 'low' },
  low: { renderScale: 0.6, antialias: false, resolution: 1024, cascades: 1, distance: 40, effects: 'low' },
} as const

export const QUILT = { columns: 4, rows: 2 }

export const DISPLAYS = {
  flat: () => null,
  anaglyph: () => anaglyph(),
  sideBySide: () => sideBySide(),
  interleaved: () => interleaved(),
  preview: () => preview(),
  quilt: () => quilt(QUILT),
  lenticular: () => lenticular(),
  alioscopy: () => alioscopy(),
  lookingGlass: (calibration) => calibration && lookingGlass(calibration),
} satisfies Record<string, (calibration: object | null) => Display | null>

export const DEFAULT_SETTINGS = {
  quality: 'auto' as keyof typeof QUALITIES,
  shadows: true,
  occlusion: true,
  /** These two count only under a roof. */
  bouncedLight: true,
  reflections: true,
  radianceMaps: true,
  bloom: true,
  display: 'flat' as keyof typeof DISPLAYS,
  /** A Looking Glass's, from `loadCalibration`. */
  calibration: null as object | null,
  sound: true,
}

export type Settings = typeof DEFAULT_SETTINGS

/** Each of Relievo's passes runs while its component is present, so a setting adds one or removes it. */
export function applySettings(stage: Stage, settings: Settings, { indoors = false }: Level): void {
  const { world, camera, sun, environment } = stage
  const { Camera, Shadow, AmbientOcclusion, GlobalIllumination, Reflections, Bloom, Multiview } = componentsOf(world)
  const { renderScale, antialias, resolution, cascades, distance, effects } = QUALITIES[settings.quality]
  const display = DISPLAYS[settings.display](settings.calibration)
  const toggle = (entity: number, component: object, fields: object | false | null): void =>
    void (fields ? addComponent(world, entity, set(component, fields)) : removeComponent(world, entity, component))

  addComponent(world, camera, set(Camera, { renderScale, antialias }))
  toggle(sun, Shadow, settings.shadows && { resolution, cascades, distance })
  for (const light of query(world, [Searchlight]))
    toggle(light, Shadow, settings.shadows && { resolution: resolution / 4 })
  toggle(camera, AmbientOcclusion, settings.occlusion && { quality: effects, radius: 1.4 })
  toggle(environment, GlobalIllumination, indoors && settings.bouncedLight && { quality: effects, intensity: 1.6 })
  toggle(camera, Reflections, indoors && settings.reflections && { quality: effects })
  toggle(camera, Bloom, settings.bloom && { intensity: 0.25, threshold: 1.2 })
  // Removing it first forgets what the last display suggested.
  toggle(camera, Multiview, null)
  toggle(camera, Multiview, display && { display, ...display.suggested, focusDistance: BOOM_LENGTH })
  stage.radianceMaps = settings.radianceMaps
}
