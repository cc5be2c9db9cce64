import { BINS } from '../directions.ts'
import { MAX_LEVELS, UNLIT_SLOT, type Quality } from '../layout.ts'
import type { Answer, Lights, Request, Solution } from '../messages.ts'
import { BrightSpots } from './bright-spots.ts'
import { ExtraRays } from './extra-rays.ts'
import { Focus } from './focus.ts'
import { Irradiance, VALUES } from './irradiance.ts'
import { Lattice, shellOf } from './lattice.ts'
import { Neighbours } from './neighbours.ts'
import { PROBE, Probes } from './probes.ts'
import { Radiosity } from './radiosity.ts'
import type { Changes, Scene } from './scene.ts'
import { Sight } from './sight.ts'
import { softenPlanes } from './soften.ts'
import { Surfels } from './surfels.ts'
import { tableOf } from './table.ts'
import { createTiles, writeTile } from './tiles.ts'

/** Each level's share of the probes, finest first. Of what coarser ones leave, a level may have half as many again, and the finest all. */
const SHARES = [0.3, 0.22, 0.15, 0.09, 0.06, 0.06, 0.06, 0.06]
/** On so many of the finest levels, probes that are out of view sleep until a request has time for them. */
const LAZY_LEVELS = 2
/** A request that wakes fewer probes than this makes the number up with the nearest that are out of view. */
const BATCH = 2000

/** Keeps a scene's probes traced and lit. It yields often, so that it can be spread over frames. */
export class Solver {
  private readonly focus = new Focus()
  private readonly surfels: Surfels
  private readonly radiosity: Radiosity
  private readonly probes: Probes
  private readonly extraRays: ExtraRays
  private readonly spots: BrightSpots
  private readonly sight: Sight
  private readonly irradiance: Irradiance
  private readonly neighbours: Neighbours
  /** Finest first. */
  private lattices: Lattice[] = []
  /** The probes that this request has opened. */
  private readonly fresh = new Set<number>()
  /** Whether the camera has moved since probes out of view were last woken. */
  private owesSpares = false
  /** Whether some tiles of the last solution were not their probes' own. */
  private inherited = false
  /** Whether the probes out of view have yet to gather the last change of light. */
  private behind = false
  private complete = true
  private relit = true

  constructor(
    private readonly scene: Scene,
    readonly quality: Quality,
    public lights: Lights = { emitters: [], sky: new Float32Array(BINS * 3), disc: null, bounce: 1 },
  ) {
    this.surfels = new Surfels(scene, this.focus)
    this.radiosity = new Radiosity(scene, this.surfels)
    this.probes = new Probes(scene, this.surfels, quality)
    this.extraRays = new ExtraRays(this.probes, this.surfels, quality.extraRays)
    this.spots = new BrightSpots(scene, this.probes, this.surfels)
    this.sight = new Sight(scene, this.probes)
    this.irradiance = new Irradiance(this.probes)
    this.neighbours = new Neighbours(this.probes, this.irradiance)
  }

  *solve(request: Request): Generator<void, Answer> {
    const { scene, focus, fresh } = this
    const { viewpoint, progressive } = request
    yield* scene.apply(request)
    this.relit ||= !!request.lights || request.bodies.size > 0 || request.paints.size > 0
    this.lights = request.lights ?? this.lights
    if (request.more) return null
    const { relit, complete } = this
    const changes = scene.commit()
    this.relit = false
    focus.follow(viewpoint, scene.bvh, this.quality.coarseness)
    // A change is answered quickly first. The finest new levels, spare probes and extra rays are left to the next request.
    const quick = progressive && complete

    fresh.clear()
    const replanned = yield* this.plan(changes)
    if (replanned) yield* this.repair(changes)
    const placed = yield* this.placeWaiting(quick)
    const surveyed = replanned || placed || !this.sight.isFrom(viewpoint, focus.spacing / 2)
    yield* this.wakeFor(request, surveyed, quick)
    const rebuilt = replanned || placed || fresh.size > 0
    const changed = rebuilt || relit
    if (!changed && !surveyed && complete) return null
    if (rebuilt) yield* this.visitOpen((lattice, node) => this.neighbours.join(lattice, node))
    const { behind } = this
    const gathers = (probe: number): boolean =>
      fresh.has(probe) || behind || (relit && (!quick || this.sight.inView[probe] > 0))
    if (changed || behind) yield* this.light(relit, gathers)
    this.behind = relit && quick
    const refined = !quick && (yield* this.refine())
    // What some probes' extra rays have found guides their neighbours'. Otherwise the next request sees to that.
    if (refined && !progressive) yield* this.refine()
    this.complete = !quick && !this.owesSpares
    if (changed || behind || refined || this.inherited) return yield* this.publish(rebuilt, progressive)
    return this.complete === complete ? null : { complete: this.complete }
  }

  /** Chooses the levels and their windows, and says whether anything about them changed. */
  private *plan(changes: Changes): Generator<void, boolean> {
    const { focus, probes, lattices: before } = this
    const { bounds } = this.scene.bvh.tree
    const extent = Math.max(bounds[3] - bounds[0], bounds[4] - bounds[1], bounds[5] - bounds[2])
    // Up to cells so large that the air between surfaces has probes too, and a window that holds everything.
    const farthest = Math.max(...Array.from(bounds.subarray(0, 6), (x, i) => Math.abs(x - focus.position[i % 3])))
    const doublings = Math.log2(Math.max(extent / 3, farthest / 10) / focus.spacing)
    const count = bounds.length === 0 ? 0 : Math.min(Math.max(Math.ceil(doublings), 0) + 1, MAX_LEVELS)
    const lattices = Array.from({ length: count }, (_, i) => {
      const spacing = focus.spacing * 2 ** i
      return before.find((old) => old.spacing === spacing) ?? new Lattice(spacing)
    })
    const wanted = before.filter((lattice) => !lattice.retiring)
    const same =
      wanted.length === count && lattices.every((next, i) => next === wanted[i] && next.isAround(focus.position))
    const changed = changes.boxes.length > 0
    if (same && !changed) return false

    // The next finer level stays until the next plan, to fade out.
    const retiring = wanted.find(({ spacing }) => spacing === focus.spacing / 2 && count > 0 && !changed)
    const kept = retiring ? [retiring, ...lattices].slice(0, MAX_LEVELS) : lattices
    for (const old of before) if (!kept.includes(old)) for (const probe of old.grid) if (probe) probes.release(probe)
    const { capacity } = this.quality
    let left = capacity - UNLIT_SLOT - 1
    for (let i = kept.length - 1; i >= 0; i--) {
      const lattice = kept[i]
      const reserved = SHARES.slice(0, i).reduce((sum, share) => sum + share * capacity, 0)
      const budget = i === 0 ? left : Math.min(left - reserved, 1.5 * SHARES[i] * capacity)
      lattice.retiring = lattice === retiring
      if (changed || lattice.nodes.length > budget || !lattice.isAround(focus.position)) {
        yield* lattice.plan(focus.position, budget, this.scene, changes, probes)
      }
      left -= lattice.nodes.length
    }
    this.lattices = kept
    return true
  }

  private *repair(changes: Changes): Generator<void> {
    this.surfels.prune(changes)
    yield* this.probes.repair(changes)
    yield* this.extraRays.repair(changes)
    yield* this.surfels.repair(changes)
    this.surfels.recycle()
  }

  /** Finds places for the probes that are missing or out of date, and says whether there were any. */
  private *placeWaiting(quick: boolean): Generator<void, boolean> {
    const { probes, lattices } = this
    let placed = false
    for (const [level, lattice] of lattices.entries()) {
      if (quick && !lattice.shown && level < Math.min(LAZY_LEVELS, lattices.length - 1)) continue
      const { grid, waiting, spacing } = lattice
      placed ||= waiting.length > 0
      for (const node of waiting.splice(0)) {
        const probe = (grid[node] ||= probes.allocate())
        this.extraRays.runs[probe] = undefined
        if (probe) probes.place(probe, lattice.cellsOf(node), spacing)
        if (probe % 8 === 0) yield
      }
    }
    return placed
  }

  /** Opens the sleeping probes that `choose` picks from each level's, coarse levels first. */
  private *wake(choose: (asleep: number[], lattice: Lattice, level: number) => number[]): Generator<void> {
    const { probes, lattices } = this
    for (let level = lattices.length - 1; level >= 0; level--) {
      const lattice = lattices[level]
      const { grid } = lattice
      const asleep = lattice.nodes.filter((node) => probes.states[grid[node]] === PROBE.ASLEEP)
      for (const node of choose(asleep, lattice, level)) {
        probes.trace(grid[node], lattice.cellsOf(node), lattice.spacing)
        this.fresh.add(grid[node])
        yield
      }
    }
  }

  /** Opens the probes in view. If there is time, some others follow, so that they are ready when they are seen. */
  private *wakeFor({ viewpoint, progressive }: Request, surveys: boolean, quick: boolean): Generator<void> {
    const { sight, fresh } = this
    if (surveys) {
      yield* sight.survey(viewpoint, this.lattices)
      yield* this.wake((asleep, { grid }) => asleep.filter((node) => sight.inView[grid[node]]))
      this.owesSpares = true
    }
    if (!this.owesSpares || quick || (progressive && fresh.size >= BATCH)) return
    this.owesSpares = false
    yield* this.wake((asleep, _, level) =>
      level >= LAZY_LEVELS
        ? asleep
        : asleep.sort((a, b) => shellOf(a) - shellOf(b)).slice(0, Math.max(BATCH - fresh.size, 0)),
    )
  }

  /** Lights the new surfels or `all` of them, and has some probes gather their light. */
  private *light(all: boolean, gathers: (probe: number) => boolean): Generator<void> {
    const { probes, surfels, irradiance, lights } = this
    yield* surfels.traceNew()
    yield* this.radiosity.solve(lights, all)
    const radiance = this.radiosity.radiance.slice(0, surfels.end * 3)
    for (let i = BINS * 3; i < radiance.length; i++) radiance[i] *= lights.bounce
    for (let probe = 1; probe < probes.end; probe++) {
      if (probes.states[probe] !== PROBE.OPEN || !gathers(probe)) continue
      irradiance.gather(probe, radiance, this.extraRays.runs[probe])
      if (lights.disc) irradiance.addDisc(probe, lights.disc, this.scene.bvh)
      if (probe % 32 === 0) yield
    }
  }

  /** Casts extra rays from the noisy probes in view, and says whether there were any. */
  private *refine(): Generator<void, boolean> {
    const { sight, spots, irradiance } = this
    yield* this.visitOpen(({ grid }, node) => {
      const probe = grid[node]
      if (sight.inView[probe])
        spots.collect(probe, irradiance.means[probe], this.radiosity.radiance, this.focus.spacing)
    })
    spots.choose()
    const refined = new Set<number>()
    const deviations = new Float64Array(BINS)
    yield* this.visitOpen((lattice, node) => {
      const probe = lattice.grid[node]
      if (!sight.inView[probe]) return
      const brightness = this.neighbours.poolScatter(lattice, node, deviations)
      spots.predict(probe, brightness, deviations)
      if (this.extraRays.refine(probe, deviations, brightness)) refined.add(probe)
    })
    if (refined.size > 0) yield* this.light(false, (probe) => refined.has(probe))
    return refined.size > 0
  }

  private *publish(rebuilt: boolean, progressive: boolean): Generator<void, Solution> {
    const { probes, neighbours, fresh } = this
    const lattices = this.lattices.filter(({ waiting }) => waiting.length === 0)
    const tiles = createTiles(probes.slotEnd)
    const values = new Float64Array(VALUES)
    this.inherited = false
    yield* this.visitOpen((lattice, node) => {
      const probe = lattice.grid[node]
      const isNew = fresh.has(probe)
      // A probe that wakes in view starts with the light that was shown there, and fades to its own with the next answer.
      const starts = isNew && progressive && lattice.shown && this.sight.inView[probe] > 0
      const inherits = (other: Lattice): boolean =>
        other.spacing > lattice.spacing && neighbours.inherit(other, probe, fresh, values)
      if (starts && lattices.some(inherits)) this.inherited = true
      else neighbours.smooth(lattice, node, values)
      writeTile(tiles, probes.slots[probe], values, isNew)
    })
    for (const lattice of lattices) lattice.shown = true
    this.complete &&= !this.inherited
    const planes = yield* softenPlanes(lattices, probes, this.irradiance)
    const table = rebuilt ? tableOf(lattices, probes, this.focus.position) : null
    const { capacity } = this.quality
    return { capacity, levels: lattices.map(({ level }) => level), table, planes, tiles, complete: this.complete }
  }

  /** Visits the node of every open probe, in rising order within each lattice. */
  private *visitOpen(visit: (lattice: Lattice, node: number) => void): Generator<void> {
    for (const lattice of this.lattices) {
      for (const node of lattice.nodes) {
        const probe = lattice.grid[node]
        if (this.probes.states[probe] === PROBE.OPEN) visit(lattice, node)
        if (probe % 16 === 0) yield
      }
    }
  }
}
