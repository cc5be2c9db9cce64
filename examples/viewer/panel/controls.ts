import { getComponent, hasComponent, setComponent } from 'bitecs'
import type { ColorAlpha } from 'relievo'
import type { BindingParams, FolderApi } from 'tweakpane'
import { showMessage } from '../status.ts'
import type { Viewer } from '../viewer.ts'

/** How each field is edited. With `degrees`, a field in radians is shown in degrees. */
export type Controls<Fields> = { [Name in keyof Fields]?: BindingParams & { degrees?: boolean } }

interface Choice {
  text: string
  value: unknown
}

const DEGREE = Math.PI / 180

export function options(...values: readonly (string | number)[]): BindingParams {
  return { options: values.map((value) => ({ text: String(value), value })) }
}

export const QUALITY = options('low', 'medium', 'high')

export function range(min: number, max: number, step?: number): BindingParams {
  return { min, max, step }
}

export function degrees(min: number, max: number, step?: number): BindingParams & { degrees: true } {
  return { min, max, step, degrees: true }
}

/** Adds a control for each of `controls` that edits `fields` in place, and then calls `changed`. */
export function addControls<Fields extends object>(
  folder: FolderApi,
  fields: Fields,
  controls: Controls<Fields>,
  changed: (name: keyof Fields) => void | Promise<void> = () => {},
): void {
  for (const name in controls) {
    const { degrees: inDegrees, ...params } = controls[name] ?? {}
    const shown = { value: inDegrees ? (fields[name] as number) / DEGREE : fields[name] }
    const label = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`) + (inDegrees ? ' °' : '')
    const binding = folder.addBinding(shown, 'value', { label, ...admitting(shown.value, params) })
    binding.element.querySelector('input, select')?.setAttribute('aria-label', `${folder.title}: ${binding.label}`)
    binding.on('change', ({ value }) => {
      fields[name] = (inDegrees ? (value as number) * DEGREE : value) as Fields[typeof name]
      attempt(() => changed(name))
    })
  }
}

/** Widens a control until it can show the value in use, to three figures however small that is. */
function admitting(value: unknown, params: BindingParams): BindingParams {
  const {
    min,
    max,
    step,
    options: listed,
  } = params as { min?: number; max?: number; step?: number; options?: Choice[] }
  if (listed && !listed.some((choice) => choice.value === value))
    return { ...params, options: [...listed, { text: String(value), value }] }
  if (typeof value !== 'number' || min === undefined || max === undefined) return params
  const figures = step
    ? {}
    : { format: (shown: number) => String(Number(shown.toPrecision(3))), keyScale: (max - min) / 100 }
  return { ...figures, ...params, min: Math.min(min, value), max: Math.max(max, value) }
}

/** Controls for the fields of a component that `entity` has. */
export function addComponentControls<Fields extends object>(
  { stage }: Viewer,
  folder: FolderApi,
  entity: number,
  component: { readonly [Name in keyof Fields]: Fields[Name][] },
  controls: Controls<Fields>,
  changed: (name: keyof Fields) => void = () => {},
): void {
  const fields = getComponent(stage.world, entity, component) as Fields
  addControls(folder, fields, controls, (name) => {
    setComponent(stage.world, entity, component, { [name]: fields[name] })
    changed(name)
  })
}

/** A switch that adds and removes a component, and its controls while it is on. Returns whether it is. */
export function addEffect<Fields extends object>(
  viewer: Viewer,
  folder: FolderApi,
  entity: number,
  component: { readonly [Name in keyof Fields]: Fields[Name][] },
  controls: Controls<Fields>,
): boolean {
  const { world } = viewer.stage
  const on = hasComponent(world, entity, component)
  addControls(folder, { on }, { on: {} }, () => {
    viewer.stage.switchEffect(entity, component, !on)
    viewer.rebuildPanel()
  })
  if (on) addComponentControls(viewer, folder, entity, component, controls)
  return on
}

/** A control for the red, green and blue of a component's column. */
export function addColorControl(folder: FolderApi, column: ColorAlpha[], entity: number): void {
  const [r, g, b] = column[entity]
  const shown = { color: { r, g, b } }
  addControls(folder, shown, { color: { color: { type: 'float' } } }, () => {
    column[entity] = [shown.color.r, shown.color.g, shown.color.b]
  })
}

export function addButton(folder: FolderApi, title: string, action: () => void | Promise<void>): void {
  folder.addButton({ title }).on('click', () => attempt(action))
}

function attempt(action: () => void | Promise<void>): void {
  try {
    action()?.catch(showMessage)
  } catch (error) {
    showMessage(error)
  }
}
