import { hasComponent, setComponent } from 'bitecs'
import type { FolderApi } from 'tweakpane'
import { OWN_FINISH } from '../finishes.ts'
import { openScene } from '../open.ts'
import type { Viewer } from '../viewer.ts'
import { addComponentControls, addControls, options, range } from './controls.ts'

const DEBUG_VIEWS = ['none', 'shadow', 'cascades', 'occlusion', 'radiance', 'holes', 'normal', 'depth']

export function sceneFolder(viewer: Viewer, folder: FolderApi): void {
  const { stage, settings, finishes } = viewer
  const { subject, orbit } = stage
  const { Animator, Camera } = stage.components
  if (!subject) return

  const shown = { scene: subject.name, floor: stage.showsFloor, turntable: orbit.spin !== 0 }
  addControls(folder, shown, { scene: options(...viewer.scenes.keys()) }, () => openScene(viewer, shown.scene))
  if (subject.variants?.length) {
    const choices = ['default', ...subject.variants].map((text, i) => ({ text, value: i - 1 }))
    addControls(folder, settings, { variant: { options: choices } }, async () => {
      const { setVariant } = await import('relievo/gltf')
      stage.restyle(() => setVariant(stage.world, subject.root, settings.variant < 0 ? null : settings.variant))
      settings.finish = OWN_FINISH
      viewer.rebuildPanel()
    })
  }
  if (subject.paintable.length > 0) {
    addControls(folder, settings, { finish: options(...finishes.keys()) }, () => {
      stage.paint(finishes.get(settings.finish) ?? null)
      viewer.rebuildPanel()
    })
    const finish = finishes.get(settings.finish)
    if (finish?.kind === 'radiance') addControls(folder, finish, { sources: options(12, 42, 162) })
  }
  addControls(folder, shown, { floor: {}, turntable: {} }, () => {
    stage.showsFloor = shown.floor
    orbit.spin = shown.turntable ? 0.3 : 0
  })
  addComponentControls(viewer, folder, stage.camera, Camera, { debugView: options(...DEBUG_VIEWS) })
  addControls(folder, settings, { overlay: {} })

  if (hasComponent(stage.world, subject.root, Animator)) {
    const controls = {
      clip: options(...subject.clips.map(({ name }) => name)),
      speed: range(0, 3, 0.05),
      loop: {},
      fade: range(0, 2, 0.05),
    }
    addComponentControls(viewer, folder.addFolder({ title: 'Animation' }), subject.root, Animator, controls, (name) => {
      if (name === 'loop' && Animator.finished[subject.root])
        setComponent(stage.world, subject.root, Animator, { time: 0 })
    })
  }
}
