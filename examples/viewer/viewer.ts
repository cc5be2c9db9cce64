import type { Material, Renderer } from 'relievo'
import type { ModelFiles } from './models.ts'
import type { Output } from './output.ts'
import type { Scene } from './scenes.ts'
import type { Stage, Subject } from './stage.ts'

/** What the panel and the file handlers work on. */
export interface Viewer {
  readonly stage: Stage
  readonly output: Output
  readonly renderer: Renderer
  /** Materials for the subject, by name. Opening a measured one adds to them. */
  readonly finishes: Map<string, Material | null>
  /** What can be put on the stage, by name. Opening a model adds to them. */
  readonly scenes: Map<string, Scene>
  /** The model on the stage, or the one that waits for files. A dropped file that it refers to goes to it. */
  lastModel: ModelFiles | null
  readonly settings: { finish: string; variant: number; overlay: boolean }
  /** Puts a subject on the stage, in the named finish. */
  show(subject: Subject, finish?: string): void
  /** Call it after any change that is not made through a control. */
  rebuildPanel(): void
}
