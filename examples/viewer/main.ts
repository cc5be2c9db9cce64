import { addComponent, hasComponent, set } from 'bitecs'
import { createRenderer } from 'relievo'
import { createOverlay } from 'relievo/overlay'
import { DIFFERENCE_GAIN, paintDifference } from './difference.ts'
import { acceptFiles } from './files.ts'
import { createFinishes, OWN_FINISH } from './finishes.ts'
import { createLoop } from './loop.ts'
import { openFiles } from './open.ts'
import { Orbit } from './orbit.ts'
import { Output } from './output.ts'
import { createPanel } from './panel/index.ts'
import { SCENES } from './scenes.ts'
import { Stage } from './stage.ts'
import { element, hideProgress, nameParts, showCaption, showMessage, showProgress } from './status.ts'
import type { Viewer } from './viewer.ts'

async function start(): Promise<void> {
  const canvas = element<HTMLCanvasElement>('view')
  const differenceCanvas = element<HTMLCanvasElement>('difference')
  const stage = new Stage(new Orbit(canvas, () => wake()))
  const { world, components } = stage
  const renderer = createRenderer({ world, canvas, onError: (problem) => showMessage(problem, problem.severity) })
  nameParts((entity) => (hasComponent(world, entity, components.Name) ? components.Name.value[entity] : undefined))
  const wake = createLoop(renderer, canvas, { advance, settled })
  const fillPanel = createPanel(element('panel'), wake)
  const overlay = createOverlay(renderer, { visible: false, key: null })
  overlay.element.classList.add('chrome', 'overlay')

  const viewer: Viewer = {
    stage,
    renderer,
    output: new Output(stage),
    finishes: createFinishes(),
    scenes: new Map(Object.entries(SCENES)),
    lastModel: null,
    settings: { finish: OWN_FINISH, variant: -1, overlay: false },
    show(subject, finish = OWN_FINISH): void {
      stage.show(subject, innerWidth / innerHeight || 1)
      stage.paint(viewer.finishes.get((viewer.settings.finish = finish)) ?? null)
      viewer.settings.variant = -1
      viewer.lastModel = null
      const [clip] = subject.clips
      if (clip) addComponent(world, subject.root, set(components.Animator, { clip: clip.name }))
      viewer.output.showContent('scene')
      stage.aimCamera()
      viewer.rebuildPanel()
    },
    rebuildPanel(): void {
      // A control must outlive the event that it is sending.
      queueMicrotask(() => fillPanel(viewer))
      wake()
    },
  }

  function advance(dt: number): boolean {
    const turning = stage.orbit.advance(dt)
    stage.aimCamera()
    differenceCanvas.hidden = true
    showCaption(countViews())
    overlay.visible = viewer.settings.overlay
    // The difference is shown of a picture at rest.
    if (comparing()) return turning
    return turning || animating() || viewer.output.sweeps || viewer.settings.overlay
  }

  function animating(): boolean {
    const { Animator } = components
    const root = stage.subject?.root ?? 0
    return hasComponent(world, root, Animator) && Animator.speed[root] > 0 && !Animator.finished[root]
  }

  function comparing(): boolean {
    return viewer.output.difference && viewer.output.comparable
  }

  function countViews(): string {
    const { referenceViews, synthesisedViews } = renderer.stats
    return viewer.output.comparable ? `Views: ${referenceViews} drawn, ${synthesisedViews} synthesised.` : ''
  }

  function settled(): void {
    const counts = countViews()
    showCaption(counts)
    if (!comparing()) return
    const psnr = paintDifference(stage, renderer, differenceCanvas)
    differenceCanvas.hidden = false
    const verdict = psnr === Infinity ? 'none' : `PSNR ${psnr.toFixed(1)} dB`
    showCaption(`${counts} Difference from drawing them all, × ${DIFFERENCE_GAIN}: ${verdict}.`)
  }

  acceptFiles((files) => void openFiles(viewer, files))
  new ResizeObserver(wake).observe(canvas)
  canvas.addEventListener('webglcontextrestored', wake)
  element('full-screen').hidden = !document.fullscreenEnabled
  element('full-screen').addEventListener('click', () =>
    document.documentElement.requestFullscreen().catch(showMessage),
  )

  showProgress('Preparing the scene')
  await SCENES[location.hash === '#showroom' ? 'Showroom' : 'Still life'](viewer, {})
  await renderer.ready()
}

start().catch(showMessage).finally(hideProgress)
