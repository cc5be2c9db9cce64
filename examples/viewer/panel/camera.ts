import type { FolderApi } from 'tweakpane'
import type { Viewer } from '../viewer.ts'
import {
  addButton,
  addComponentControls,
  addColorControl,
  addEffect,
  degrees,
  options,
  QUALITY,
  range,
} from './controls.ts'

export function occlusionFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components, radius } = viewer.stage
  addEffect(viewer, folder, camera, components.AmbientOcclusion, {
    radius: range(radius / 100, radius),
    quality: QUALITY,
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
  if (on) addColorControl(folder, components.Fog.color, camera)
}

export function exposureFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components } = viewer.stage
  addEffect(viewer, folder, camera, components.AutoExposure, { min: range(1 / 64, 1), max: range(1, 64) })
  // The viewer rests between changes, so it cannot wait for an eye to adapt.
  components.AutoExposure.seconds[camera] = 0
}

export function vignetteFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components } = viewer.stage
  addEffect(viewer, folder, camera, components.Vignette, { intensity: range(0, 1), start: range(0, 1) })
}

export function gradingFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components } = viewer.stage
  addEffect(viewer, folder, camera, components.ColorGrading, {
    temperature: range(-1, 1),
    tint: range(-1, 1),
    contrast: range(0, 2),
    saturation: range(0, 2),
    lutIntensity: range(0, 1),
  })
}

export function detailFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components } = viewer.stage
  addEffect(viewer, folder, camera, components.LevelOfDetail, { error: range(0.25, 16) })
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
