import type { FolderApi } from 'tweakpane'
import type { Viewer } from '../viewer.ts'
import { addComponentControls, addControls, addEffect, degrees, options, QUALITY, range } from './controls.ts'

export function skyFolder(viewer: Viewer, folder: FolderApi): void {
  const { stage } = viewer
  const { environment, panorama } = stage
  const { Environment } = stage.components
  const relight = (): void => stage.relight()
  const procedural = Environment.map[environment] === stage.sky

  if (panorama) {
    const sky = procedural ? 'procedural' : panorama.name
    addControls(folder, { sky }, { sky: options('procedural', panorama.name) }, () => {
      Environment.map[environment] = procedural ? panorama.map : stage.sky
      relight()
      viewer.rebuildPanel()
    })
  }
  if (procedural) {
    const weather = { azimuth: degrees(-180, 180), elevation: degrees(-30, 90), haze: range(0, 1), clouds: range(0, 1) }
    addControls(folder, stage.weather, weather, relight)
  }
  const controls = { intensity: range(0, 4), rotation: degrees(-180, 180), background: {} }
  addComponentControls(viewer, folder, environment, Environment, controls, relight)
}

export function shadowFolder(viewer: Viewer, folder: FolderApi): void {
  const { stage } = viewer
  addEffect(viewer, folder, stage.sun, stage.components.Shadow, {
    resolution: options(256, 512, 1024, 2048, 4096),
    cascades: range(1, 4, 1),
    softness: range(0, 0.2, 0.001),
    edges: options('filtered', 'exact'),
    format: options('packed32', 'wide64', 'depth'),
  })
}

export function illuminationFolder(viewer: Viewer, folder: FolderApi): void {
  const { environment, components } = viewer.stage
  addEffect(viewer, folder, environment, components.GlobalIllumination, { quality: QUALITY, intensity: range(0, 2) })
}

export function reflectionsFolder(viewer: Viewer, folder: FolderApi): void {
  const { camera, components } = viewer.stage
  addEffect(viewer, folder, camera, components.Reflections, { quality: QUALITY })
}
