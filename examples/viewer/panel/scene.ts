import { hasComponent } from 'bitecs'
import type { FolderApi } from 'tweakpane'
import { SCENES } from '../scenes.ts'
import type { Viewer } from '../viewer.ts'
import { addComponentControls, addControls, options, range } from './controls.ts'

const DEBUG_VIEWS = ['none', 'shadow', 'cascades', 'occlusion', 'radiance', 'holes', 'normal', 'depth']

export function sceneFolder(viewer: Viewer, folder: FolderApi): void {
  const { stage, settings, finishes } = viewer
  const { subject, orbit } = stage
  const { Animator, Camera, Mesh } = stage.components
  if (!subject) return

  const shown = { scene: subject.name, floor: Mesh.visible[stage.floor], turntable: orbit.spin !== 0 }
  const scenes = new Set([...Object.keys(SCENES), subject.name])
  addControls(folder, shown, { scene: options(...scenes) }, () => SCENES[shown.scene]?.(viewer))
  if (subject.paintable.length > 0) {
    addControls(folder, settings, { finish: options(...finishes.keys()) }, () => {
      stage.paint(finishes.get(settings.finish) ?? null)
      viewer.rebuildPanel()
    })
    const finish = finishes.get(settings.finish)
    if (finish?.kind === 'radiance') addControls(folder, finish, { sources: options(12, 42, 162) })
  }
  addControls(folder, shown, { floor: {}, turntable: {} }, () => {
    Mesh.visible[stage.floor] = shown.floor
    orbit.spin = shown.turntable ? 0.3 : 0
  })
  addComponentControls(viewer, folder, stage.camera, Camera, { debugView: options(...DEBUG_VIEWS) })
  addControls(folder, settings, { overlay: {} })

  if (hasComponent(stage.world, subject.root, Animator)) {
    addComponentControls(viewer, folder.addFolder({ title: 'Animation' }), subject.root, Animator, {
      clip: options(...subject.clips.map(({ name }) => name)),
      speed: range(0, 3, 0.05),
      loop: {},
      fade: range(0, 2, 0.05),
    })
  }
}
