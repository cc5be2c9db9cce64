import { addComponent, getComponent, hasComponent, removeComponent, set, setComponent } from 'bitecs'
import type { BindingParams, FolderApi } from 'tweakpane'
import { showMessage } from '../status.ts'
import type { Viewer } from '../viewer.ts'

/** How each field is edited. With `degrees`, a field in radians is shown in degrees. */
export type Controls<Fields> = { [Name in keyof Fields]?: BindingParams & { degrees?: boolean } }

const DEGREE = Math.PI / 180

export function options(...values: readonly (string | number)[]): BindingParams {
  return { options: values.map((value) => ({ text: String(value), value })) }
}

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
    const binding = folder.addBinding(shown, 'value', { label, ...params })
    binding.element.querySelector('input, select')?.setAttribute('aria-label', `${folder.title}: ${binding.label}`)
    binding.on('change', ({ value }) => {
      fields[name] = (inDegrees ? (value as number) * DEGREE : value) as Fields[typeof name]
      attempt(() => changed(name))
    })
  }
}

/** Controls for the fields of a component that `entity` has. */
export function addComponentControls<Fields extends object>(
  { stage }: Viewer,
  folder: FolderApi,
  entity: number,
  component: { readonly [Name in keyof Fields]: Fields[Name][] },
  controls: Controls<Fields>,
  changed: () => void = () => {},
): void {
  const fields = getComponent(stage.world, entity, component) as Fields
  addControls(folder, fields, controls, (name) => {
    setComponent(stage.world, entity, component, { [name]: fields[name] })
    changed()
  })
}

/** The settings of effects that are off, since a component forgets them when it is removed. */
const shelved = new Map<object, object>()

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
    if (on) {
      shelved.set(component, getComponent(world, entity, component) as object)
      removeComponent(world, entity, component)
    } else addComponent(world, entity, set(component, shelved.get(component) ?? {}))
    viewer.rebuildPanel()
  })
  if (on) addComponentControls(viewer, folder, entity, component, controls)
  return on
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
