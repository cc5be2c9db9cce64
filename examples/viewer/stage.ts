import { addComponent, addEntity, createWorld, removeEntity, set, setComponent, type World } from 'bitecs'
import { componentsOf, cylinder, placeSun, proceduralSky, standardMaterial, updateSky } from 'relievo'
import type { Bounds, EnvironmentMap, Material, Vec3 } from 'relievo'
import { direction, type Orbit } from './orbit.ts'

/** What stands on the stage. */
export interface Subject {
  name: string
  /** Removing this entity removes the subject. */
  root: number
  /** What the camera frames. */
  bounds: Bounds
  clips: readonly { name: string; duration: number }[]
  /** The entities that `Stage.paint` gives another material. */
  paintable: readonly number[]
  /** Whether it brings a floor of its own. */
  hasFloor?: boolean
}

const DEGREE = Math.PI / 180
const GROUND: Vec3 = [0.42, 0.38, 0.33]

/** The world: one subject, with a camera, a sun, a sky and a floor fitted to it. */
export class Stage {
  readonly world: World = createWorld()
  readonly components = componentsOf(this.world)
  readonly camera = addEntity(this.world)
  readonly sun = addEntity(this.world)
  readonly environment = addEntity(this.world)
  readonly floor = addEntity(this.world)
  readonly sky = proceduralSky({ groundColor: GROUND })
  readonly weather = { azimuth: -52 * DEGREE, elevation: 27 * DEGREE, haze: 0.15, clouds: 0.3 }
  /** The focal plane's distance, as a share of the distance to the point that the camera circles. */
  readonly focus = { share: 1 }
  /** A sky from a file, once there is one. */
  panorama: { name: string; map: EnvironmentMap } | null = null
  subject: Subject | null = null
  /** Metres from the subject's centre to its corners. */
  radius = 1

  private centre: Vec3 = [0, 0, 0]
  private ownMaterials: (Material | null)[] = []

  constructor(readonly orbit: Orbit) {
    const { world, camera, sun, environment, floor } = this
    const { AmbientOcclusion, Camera, Environment, Mesh, Shadow } = this.components
    addComponent(world, camera, set(Camera, { fovY: 36 * DEGREE }))
    addComponent(world, camera, AmbientOcclusion)
    addComponent(world, environment, set(Environment, { map: this.sky }))
    this.relight()
    addComponent(world, sun, set(Shadow, { resolution: 2048 }))
    const material = standardMaterial({ baseColor: GROUND, roughness: 1 })
    addComponent(world, floor, set(Mesh, { geometry: cylinder({ segments: 64 }), material, castShadow: false }))
  }

  /** Replaces the subject. `aspect` is the picture's, so that the subject fits an upright screen too. */
  show(subject: Subject, aspect: number): void {
    const { world, camera, floor } = this
    const { AmbientOcclusion, Camera, Mesh, Transform } = this.components
    if (this.subject) removeEntity(world, this.subject.root)
    this.subject = subject
    this.ownMaterials = subject.paintable.map((entity) => Mesh.material[entity])

    const { min, max } = subject.bounds
    const radius = (this.radius = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) / 2 || 1)
    const [x, y, z] = (this.centre = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2])
    // Just below the subject, in case that has a floor of its own at the same height.
    const thickness = radius / 500
    setComponent(world, floor, Transform, {
      position: [x, min[1] - thickness, z],
      scale: [60 * radius, thickness, 60 * radius],
    })
    Mesh.visible[floor] = !subject.hasFloor
    AmbientOcclusion.radius[camera] = +(radius / 4).toPrecision(2)

    const distance = (0.86 * radius) / Math.tan(Camera.fovY[camera] / 2) / Math.min(1, aspect)
    this.orbit.setHome({ target: [x, y, z], distance, azimuth: 0.35, elevation: 0.19 })
  }

  /** Gives the subject one material, or with null its own again. */
  paint(material: Material | null): void {
    const { Mesh } = this.components
    this.subject?.paintable.forEach((entity, i) => (Mesh.material[entity] = material ?? this.ownMaterials[i]))
  }

  /** Applies the weather, and matches the sun's light to whichever sky is up. */
  relight(): void {
    const { azimuth, elevation, haze, clouds } = this.weather
    updateSky(this.sky, { sunDirection: direction(azimuth, elevation), haze, clouds })
    placeSun(this.world, this.sun, this.environment)
  }

  /** Puts the camera where the orbit is, with its planes around the subject. */
  aimCamera(): void {
    const { world, camera, centre, radius } = this
    const { Camera, Multiview, Shadow, Transform } = this.components
    const { position, pose } = this.orbit
    const away = Math.hypot(position[0] - centre[0], position[1] - centre[1], position[2] - centre[2])
    setComponent(world, camera, Transform, { position, lookAt: pose.target })
    Camera.near[camera] = pose.distance / 50
    Camera.far[camera] = Math.max(away, pose.distance) + 32 * radius
    Camera.height[camera] = 2 * pose.distance * Math.tan(Camera.fovY[camera] / 2)
    Shadow.distance[this.sun] = away + 3 * radius
    Multiview.focusDistance[camera] = pose.distance * this.focus.share
  }
}
