import type { FolderApi } from 'tweakpane'
import type { Viewer } from '../viewer.ts'
import { addButton, addComponentControls, addControls, addEffect, degrees, options, range } from './controls.ts'

export function occlusionFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components, radius } = viewer.stage
  addEffect(viewer, folder, camera, components.AmbientOcclusion, {
    radius: range(radius / 100, radius),
    quality: options('low', 'medium', 'high'),
    contrast: range(0, 4),
    bounce: {},
  })
}

export function bloomFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components } = viewer.stage
  addEffect(viewer, folder, camera, components.Bloom, {
    intensity: range(0, 1),
    threshold: range(0, 4),
    spread: range(0, 1),
  })
}

export function fogFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components, radius } = viewer.stage
  const on = addEffect(viewer, folder, camera, components.Fog, {
    density: range(0, 0.5 / radius),
    start: range(0, 10 * radius),
    heightFalloff: range(0, 5 / radius),
  })
  if (!on) return
  const [r, g, b] = components.Fog.color[camera]
  const shown = { color: { r, g, b } }
  addControls(folder, shown, { color: { color: { type: 'float' } } }, () => {
    components.Fog.color[camera] = [shown.color.r, shown.color.g, shown.color.b]
  })
}

export function cameraFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components, orbit } = viewer.stage
  addComponentControls(viewer, folder, camera, components.Camera, {
    projection: options('perspective', 'orthographic'),
    fovY: { ...degrees(10, 100, 1), label: 'field of view °' },
    exposure: range(0, 4),
    toneMapping: options('neutral', 'aces', 'agx', 'none'),
    antialias: {},
    renderScale: range(0.25, 2, 0.05),
  })
  addButton(folder, 'Reset the view', () => orbit.goHome())
}
