import { addComponent, addEntity, createWorld, getComponent, hasComponent, removeComponent, removeEntity } from 'bitecs'
import { set, setComponent, type World } from 'bitecs'
import { componentsOf, cylinder, placeSun, proceduralSky, standardMaterial, updateSky } from 'relievo'
import type { Bounds, EnvironmentMap, Material, Vec3 } from 'relievo'
import { framing } from './framing.ts'
import { direction, type Orbit } from './orbit.ts'
import { Sticker } from './sticker.ts'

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
  /** The names of its material variants. */
  variants?: readonly string[]
  /** The entities that it stands on, if it brings its own. */
  floors?: readonly number[]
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
  readonly sticker = new Sticker(this.world)
  readonly sky = proceduralSky({ groundColor: GROUND })
  readonly weather = { azimuth: -52 * DEGREE, elevation: 27 * DEGREE, haze: 0.15, clouds: 0.3 }
  /** The focal plane's distance, as a share of the distance to the point that the camera circles. */
  readonly focus = { share: 1 }
  /** A sky from a file, once there is one. */
  panorama: { name: string; map: EnvironmentMap } | null = null
  subject: Subject | null = null
  /** Metres from the subject's centre to its corners. */
  radius = 1
  /** Whether the subject stands on a floor. None is shown from below, where it would hide all else. */
  showsFloor = true

  private centre: Vec3 = [0, 0, 0]
  private ownMaterials: (Material | null)[] = []
  /** The settings of effects that are off, since a component forgets them when it is removed. */
  private readonly shelved = new Map<object, Record<string, number>>()

  constructor(readonly orbit: Orbit) {
    const { world, camera, sun, environment, floor } = this
    const { AmbientOcclusion, Camera, Environment, Fog, Mesh, Shadow } = this.components
    addComponent(world, camera, set(Camera, { fovY: 36 * DEGREE }))
    addComponent(world, camera, set(AmbientOcclusion, { radius: 0.25 }))
    this.shelved.set(Fog, { density: 0.06, start: 1, heightFalloff: 0 })
    addComponent(world, environment, set(Environment, { map: this.sky }))
    this.relight()
    addComponent(world, sun, set(Shadow, { resolution: 2048 }))
    const material = standardMaterial({ baseColor: GROUND, roughness: 1 })
    addComponent(world, floor, set(Mesh, { geometry: cylinder({ segments: 64 }), material, castShadow: false }))
  }

  /** Replaces the subject. `aspect` is the picture's, so that the subject fits an upright screen too. */
  show(subject: Subject, aspect: number): void {
    const { world, camera, floor } = this
    const { AmbientOcclusion, Camera, Fog, Mesh, Transform } = this.components
    if (this.subject) removeEntity(world, this.subject.root)
    this.subject = subject
    this.sticker.followsView = true
    this.ownMaterials = subject.paintable.map((entity) => Mesh.material[entity])

    const { min, max } = subject.bounds
    const radius = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) / 2 || 1
    const growth = radius / this.radius
    this.radius = radius
    this.rescale(AmbientOcclusion, { radius: growth })
    this.rescale(Fog, { density: 1 / growth, start: growth, heightFalloff: 1 / growth })
    const [x, , z] = (this.centre = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2])
    // Just below the subject, in case that has a floor of its own at the same height.
    const thickness = radius / 500
    setComponent(world, floor, Transform, {
      position: [x, min[1] - thickness, z],
      scale: [60 * radius, thickness, 60 * radius],
    })
    this.orbit.setHome(framing(subject.bounds, Camera.fovY[camera], aspect))
  }

  /** Adds an effect with the settings that it last had, or removes it. */
  switchEffect(entity: number, component: object, on: boolean): void {
    const { world, shelved } = this
    if (on) return void addComponent(world, entity, set(component, shelved.get(component) ?? {}))
    shelved.set(component, getComponent(world, entity, component) as Record<string, number>)
    removeComponent(world, entity, component)
  }

  /** Gives the subject one material, or with null its own again. */
  paint(material: Material | null): void {
    const { Mesh } = this.components
    this.subject?.paintable.forEach((entity, i) => (Mesh.material[entity] = material ?? this.ownMaterials[i]))
  }

  /** Gives the subject its own materials again, and lets `change` replace them. */
  restyle(change: () => void): void {
    this.paint(null)
    change()
    this.ownMaterials = this.subject?.paintable.map((entity) => this.components.Mesh.material[entity]) ?? []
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
    this.showFloors(position[1])
    this.sticker.aim(this.orbit, radius)
    const away = Math.hypot(position[0] - centre[0], position[1] - centre[1], position[2] - centre[2])
    setComponent(world, camera, Transform, { position, lookAt: pose.target })
    Camera.near[camera] = pose.distance / 50
    Camera.far[camera] = Math.max(away, pose.distance) + 32 * radius
    Camera.height[camera] = 2 * pose.distance * Math.tan(Camera.fovY[camera] / 2)
    Shadow.distance[this.sun] = away + 3 * radius
    Multiview.focusDistance[camera] = pose.distance * this.focus.share
  }

  private showFloors(eyeHeight: number): void {
    const { Mesh } = this.components
    Mesh.visible[this.floor] = false
    if (!this.subject) return
    const { floors = [this.floor], bounds } = this.subject
    for (const floor of floors) Mesh.visible[floor] = this.showsFloor && eyeHeight > bounds.min[1]
  }

  /** Multiplies fields of one of the camera's effects, whether it is on or off. */
  private rescale(component: object, factors: Record<string, number>): void {
    const { world, camera } = this
    const isOn = hasComponent(world, camera, component)
    const fields = (isOn ? getComponent(world, camera, component) : this.shelved.get(component)) as Record<
      string,
      number
    >
    for (const name in factors) fields[name] *= factors[name]
    if (isOn) setComponent(world, camera, component, fields)
  }
}
