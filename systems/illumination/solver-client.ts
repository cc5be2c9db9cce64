import type { Vec3 } from '../../src/base/vectors.ts'
import type { GlobalIlluminationFields } from '../../src/components/global-illumination.ts'
import type { EnvironmentLight } from '../../src/frame/environment-light.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { CameraState } from '../../src/view/camera-state.ts'
import { LightFeed } from './light-feed.ts'
import type { Viewpoint } from './messages.ts'
import type { ProbeField } from './probe-field.ts'
import { SceneFeed } from './scene-feed.ts'
import { SolverLink } from './solver-link.ts'

/** Seconds between an answer and the next request, so that a flickering torch does not keep a core busy. */
const PAUSE = 0.1
/** The camera is reported again once it has turned by 10°. */
const TURN_COSINE = 0.985

/** Asks the solver for new light whenever the world or the camera has changed, and hands its answers to the field. */
export class SolverClient {
  private readonly link: SolverLink
  private readonly scene: SceneFeed
  private readonly lights: LightFeed
  private viewpoint: Viewpoint | null = null
  private quality: GlobalIlluminationFields['quality'] | null = null
  private complete = true
  private idleSeconds = PAUSE

  constructor(
    private readonly context: Context,
    private readonly field: ProbeField,
  ) {
    this.link = new SolverLink(context.problems)
    this.scene = new SceneFeed(context)
    this.lights = new LightFeed(context)
  }

  /** Call it once in every frame. */
  receive(seconds: number): void {
    const { link } = this
    if (link.failed) return this.field.reserve(0)
    this.scene.watch(seconds)
    this.idleSeconds = link.busy ? 0 : this.idleSeconds + seconds
    if (!link.answer) return
    if ('tiles' in link.answer) this.field.accept(link.answer)
    this.complete = link.answer.complete
    link.answer = null
  }

  /** Sends a request if one is due, with the probes centred on this camera. */
  ask(
    camera: CameraState,
    environment: EnvironmentLight,
    quality: GlobalIlluminationFields['quality'],
    bounce: number,
  ): void {
    const { link, scene, lights, context } = this
    const { blocking } = context.frame
    if (link.busy) return context.unfinished(link.busy)
    const eager = blocking || scene.crowded || (!this.complete && !this.hasMoved(camera))
    if (link.failed || (this.idleSeconds < PAUSE && !eager)) return
    scene.collect(camera.layers)
    const relit = lights.collect(environment, bounce)
    if (scene.waiting || (lights.waiting && !this.viewpoint)) return context.unfinished()
    if (!relit && !scene.hasChanges && this.complete && quality === this.quality && !this.hasMoved(camera)) return

    const { origin, worldFromView } = camera.center
    this.quality = quality
    this.viewpoint = {
      position: [origin[0], origin[1], origin[2]],
      forward: [8, 9, 10].map((i) => -worldFromView[i]) as unknown as Vec3,
      halfHeight: camera.orthographic ? camera.halfHeight : 0,
    }
    link.send({
      ...scene.take(),
      quality,
      lights: relit ? lights.take() : null,
      viewpoint: this.viewpoint,
      progressive: !blocking,
      more: scene.crowded,
    })
    context.unfinished(link.busy ?? undefined)
  }

  dispose(): void {
    this.link.dispose()
    this.scene.dispose()
    this.lights.dispose()
  }

  private hasMoved(camera: CameraState): boolean {
    if (!this.viewpoint) return true
    const { position, forward, halfHeight } = this.viewpoint
    const { origin, worldFromView } = camera.center
    let cosine = 0
    for (let axis = 0; axis < 3; axis++) {
      if (Math.abs(origin[axis] - position[axis]) > this.field.spacing) return true
      cosine -= forward[axis] * worldFromView[8 + axis]
    }
    return (
      cosine < TURN_COSINE || Math.abs((camera.orthographic ? camera.halfHeight : 0) - halfHeight) > 0.1 * halfHeight
    )
  }
}
