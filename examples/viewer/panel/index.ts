import { Pane, type FolderApi } from 'tweakpane'
import type { Viewer } from '../viewer.ts'
import {
  bloomFolder,
  cameraFolder,
  detailFolder,
  exposureFolder,
  fogFolder,
  gradingFolder,
  occlusionFolder,
  vignetteFolder,
} from './camera.ts'
import { displayFolder } from './display.ts'
import { illuminationFolder, reflectionsFolder, shadowFolder, skyFolder } from './light.ts'
import { decalFolder, outlineFolder } from './marks.ts'
import { sceneFolder } from './scene.ts'

const FOLDERS: Record<string, (viewer: Viewer, folder: FolderApi) => void> = {
  Scene: sceneFolder,
  'Sky and sun': skyFolder,
  Shadows: shadowFolder,
  Occlusion: occlusionFolder,
  'Global illumination': illuminationFolder,
  Reflections: reflectionsFolder,
  Bloom: bloomFolder,
  Fog: fogFolder,
  'Auto exposure': exposureFolder,
  Vignette: vignetteFolder,
  Grading: gradingFolder,
  Outline: outlineFolder,
  Decal: decalFolder,
  'Level of detail': detailFolder,
  Camera: cameraFolder,
  '3D display': displayFolder,
}

/** The settings panel. Returns the function that fills it anew from the viewer's state. */
export function createPanel(container: HTMLElement, onChange: () => void): (viewer: Viewer) => void {
  const pane = new Pane({ container, title: 'Settings', expanded: innerWidth > 700 })
  const folders = Object.keys(FOLDERS).map((title) => pane.addFolder({ title, expanded: title === 'Scene' }))
  pane.on('change', onChange)
  return (viewer) => {
    const { scrollTop } = container
    const focused = document.activeElement?.ariaLabel
    for (const folder of folders) {
      for (const blade of folder.children) blade.dispose()
      FOLDERS[folder.title as string](viewer, folder)
    }
    const controls = [...container.querySelectorAll<HTMLElement>('[aria-label]')]
    controls.find(({ ariaLabel }) => ariaLabel === focused)?.focus({ preventScroll: true })
    container.scrollTop = scrollTop
  }
}
