import { addComponent, hasComponent, removeComponent, set } from 'bitecs'
import { calibrationPattern, depthPictures, quiltPicture } from 'relievo'
import type { DepthPicture, MultiviewFields } from 'relievo'
import { DISPLAYS, type DisplayFiles, type DisplayName } from './display-choices.ts'
import type { Stage } from './stage.ts'

type Layout = Extract<MultiviewFields['references'], string> | 'list'

export type Content = 'scene' | 'calibration pattern' | 'quilt' | 'colour plus depth'

/** What the camera shows, and on which kind of display. It keeps the camera's `Multiview` in step. */
export class Output {
  display: DisplayName | 'Ordinary screen' = 'Ordinary screen'
  content: Content = 'scene'
  /** Whether to show how the frame differs from one with every view drawn. */
  difference = false
  readonly files: DisplayFiles = { calibration: null, mask: null }
  readonly rig = { views: 8, viewCone: Math.PI / 30, references: 'auto' as Layout, list: '0, 7' }
  readonly pattern = { pattern: 'numbers' as const }
  readonly quilt = { columns: 8, rows: 6, aspect: 0 }
  /** `relief` and `focus` are shares of a picture's width and of its range of greys. */
  readonly depth = { relief: 0.04, focus: 0.5, whiteIsNear: true, blackIsUnknown: false }
  /** The last pictures opened. */
  pictures: readonly DepthPicture[] = []

  constructor(private readonly stage: Stage) {}

  /** Switches the display, and takes the views that it suggests. If it cannot be made, nothing changes. */
  choose(display: Output['display']): void {
    if (display === 'Ordinary screen') this.content = 'scene'
    else {
      const views = this.rig.views === 2 ? 8 : this.rig.views
      Object.assign(this.rig, { views }, DISPLAYS[display].make(this.files).suggested)
    }
    this.display = display
    this.apply()
  }

  /** Anything but the scene needs a display of several views. */
  showContent(content: Content): void {
    this.content = content
    if (content !== 'scene' && this.display === 'Ordinary screen') this.choose('2D preview')
    else this.apply()
  }

  /** Whether the picture changes with time alone. */
  get sweeps(): boolean {
    return this.display === '2D preview' && DISPLAYS[this.display].fields.sweep
  }

  get comparable(): boolean {
    return this.display !== 'Ordinary screen' && this.content === 'scene'
  }

  apply(): void {
    const { world, camera, components } = this.stage
    if (this.display !== 'Ordinary screen') {
      const { views, viewCone, references, list } = this.rig
      const fields = {
        views,
        viewCone,
        references: references === 'list' ? indicesIn(list, views) : references,
        display: DISPLAYS[this.display].make(this.files),
        pictures: this.makePictures(),
      }
      addComponent(world, camera, set(components.Multiview, fields))
    } else if (hasComponent(world, camera, components.Multiview)) removeComponent(world, camera, components.Multiview)
  }

  private makePictures(): MultiviewFields['pictures'] {
    if (this.content === 'scene') return null
    if (this.content === 'calibration pattern') return calibrationPattern({ views: this.rig.views, ...this.pattern })
    const [{ color, depth }] = this.pictures
    if (this.content === 'quilt') return quiltPicture(color.source, this.quilt)
    const { relief, focus, whiteIsNear, blackIsUnknown } = this.depth
    const span = (whiteIsNear ? 1 : -1) * relief * (color.source.width / (depth ? 1 : 2))
    return depthPictures(this.pictures, { disparity: [-focus * span, (1 - focus) * span], blackIsUnknown })
  }
}

/** The numbers in `list`. One past the last view means the last, so that lowering the views never fails. */
function indicesIn(list: string, views: number): number[] {
  return [...new Set((list.match(/\d+/g) ?? ['0']).map((index) => Math.min(+index, views - 1)))]
}
