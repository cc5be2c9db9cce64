import { comfortableViewCone, saveQuilt } from 'relievo'
import type { FolderApi } from 'tweakpane'
import { DISPLAYS, type DisplayChoice } from '../display-choices.ts'
import { download } from '../files.ts'
import type { Content } from '../output.ts'
import { clearMessages } from '../status.ts'
import type { Viewer } from '../viewer.ts'
import { addButton, addControls, degrees, options, range } from './controls.ts'

export function displayFolder(viewer: Viewer, folder: FolderApi): void {
  const { output, stage } = viewer
  const apply = (): void => output.apply()

  const contents: Content[] = ['scene', 'calibration pattern']
  if (output.pictures.length > 0) contents.push('quilt', 'colour plus depth')
  const picked = { display: output.display, content: output.content }
  const pickers = { display: options('Ordinary screen', ...Object.keys(DISPLAYS)), content: options(...contents) }
  addControls(folder, picked, pickers, (name) => {
    clearMessages()
    viewer.rebuildPanel()
    if (name === 'display') output.choose(picked.display)
    else output.showContent(picked.content)
  })
  if (output.display === 'Ordinary screen') return

  if (output.content === 'calibration pattern') {
    addControls(folder, output.pattern, { pattern: options('numbers', 'center', 'eyes') }, apply)
  } else if (output.content === 'quilt') {
    addControls(folder, output.quilt, { columns: range(1, 16, 1), rows: range(1, 16, 1), aspect: range(0, 3) }, apply)
  } else if (output.content === 'colour plus depth') {
    const controls = { relief: range(0, 0.6, 0.001), focus: range(0, 1), whiteIsNear: {}, blackIsUnknown: {} }
    addControls(folder, output.depth, controls, apply)
  }

  addControls(folder, output.rig, { views: range(2, 100, 1), viewCone: degrees(0, 60, 0.1) }, apply)
  if (output.comparable) {
    addControls(folder, stage.focus, { share: { ...range(0.3, 2), label: 'focus' } })
    const layouts = options('auto', 'all', 'center', 'ends', 'mixed', 'quality', 'list')
    addControls(folder, output.rig, { references: layouts }, () => {
      apply()
      viewer.rebuildPanel()
    })
    if (output.rig.references === 'list') addControls(folder, output.rig, { list: { view: 'text' } }, apply)
    addControls(folder, output, { difference: { label: "against 'all'" } })
  }

  const { fields, controls } = DISPLAYS[output.display] as DisplayChoice<object>
  addControls(folder.addFolder({ title: output.display }), fields, controls, apply)

  if (output.comparable)
    addButton(folder, 'Comfortable depth', () => {
      // A panel of many narrow views puts several of them between the eyes.
      const { views } = output.rig
      output.rig.viewCone = comfortableViewCone({ views, viewsBetweenEyes: Math.max(1, views / 8), strength: 0.5 })
      apply()
      viewer.rebuildPanel()
    })
  if (output.content === 'scene' || output.content === 'colour plus depth') {
    addButton(folder, 'Save the quilt', async () => {
      const name = output.content === 'scene' ? stage.subject?.name.replace(/\.\w+$/, '') : 'picture'
      download(await saveQuilt(viewer.renderer, stage.camera, { name }))
    })
  }
}
