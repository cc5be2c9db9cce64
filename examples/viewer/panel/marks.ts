import { addComponent, removeComponent, set } from 'bitecs'
import type { FolderApi } from 'tweakpane'
import type { Viewer } from '../viewer.ts'
import { addColorControl, addControls, addEffect, degrees, range } from './controls.ts'

export function outlineFolder(viewer: Viewer, folder: FolderApi): void {
  const { world, subject, components } = viewer.stage
  const { Outline } = components
  if (!subject) return
  const on = addEffect(viewer, folder, subject.root, Outline, { width: range(0, 12), throughWalls: {} })
  if (on) addColorControl(folder, Outline.color, subject.root)
  // A floor that the subject brings would be outlined along the horizon.
  for (const floor of subject.floors ?? []) {
    if (on) addComponent(world, floor, set(Outline, { width: 0 }))
    else removeComponent(world, floor, Outline)
  }
}

export function decalFolder(viewer: Viewer, folder: FolderApi): void {
  const { components, sticker } = viewer.stage
  if (!addEffect(viewer, folder, sticker.entity, components.Decal, { maxAngle: degrees(10, 180, 1) })) return
  addColorControl(folder, components.Decal.color, sticker.entity)
  addControls(folder, sticker, { size: range(0.05, 2), followsView: {} })
}
