import { BINS } from '../directions.ts'
import { MAX_LEVELS, TILE, TILES_PER_ROW, type Quality } from '../layout.ts'
import type { Lights, Request, Solution } from '../messages.ts'
import { Focus } from './focus.ts'
import { Irradiance } from './irradiance.ts'
import { Lattice } from './lattice.ts'
import { PROBE, Probes } from './probes.ts'
import { Radiosity } from './radiosity.ts'
import type { Changes, Scene } from './scene.ts'
import { softenPlanes } from './soften.ts'
import { Surfels } from './surfels.ts'
import { tableOf } from './table.ts'

/** Each level's share of the probes, finest first. A level may have half as many again, of what coarser ones leave. */
const SHARES = [0.3, 0.22, 0.15, 0.09, 0.06, 0.06, 0.06, 0.06]
/** A progressive request is answered before a level that would take it past this many new probes. */
const FIRST_BATCH = 3000

/** Keeps a scene's probes traced and lit. It yields often, so that it can be spread over frames. */
export class Solver {
  private readonly focus = new Focus()
  private readonly surfels: Surfels
  private readonly radiosity: Radiosity
  private readonly probes: Probes
  private readonly irradiance: Irradiance
  /** Finest first. */
  private lattices: Lattice[] = []
  private complete = false
  private relit = true

  constructor(
    private readonly scene: Scene,
    readonly quality: Quality,
    public lights: Lights = { emitters: [], sky: new Float32Array(BINS * 3), disc: null, bounce: 1 },
  ) {
    this.surfels = new Surfels(scene, this.focus)
    this.radiosity = new Radiosity(scene, this.surfels)
    this.probes = new Probes(scene, this.surfels, quality)
    this.irradiance = new Irradiance(this.probes)
  }

  /** Null means that the last solution still stands. */
  *solve(request: Request): Generator<void, Solution | null> {
    const { scene, surfels, probes, focus } = this
    yield* scene.apply(request)
    this.relit ||= !!request.lights || request.bodies.size > 0 || request.paints.size > 0
    this.lights = request.lights ?? this.lights
    if (request.more) return null
    const { relit } = this
    const changes = scene.commit()
    this.relit = false
    focus.follow(request.viewpoint, scene.bvh, this.quality.coarseness)

    const replanned = yield* this.plan(changes)
    if (!replanned && !relit) return null
    const fresh = new Set<number>()
    if (replanned) {
      surfels.prune(changes)
      yield* probes.repair(changes)
      yield* surfels.repair(changes)
      surfels.recycle()
      yield* this.traceWaiting(fresh, request.progressive)
      yield* surfels.traceNew()
    }
    yield* this.radiosity.solve(this.lights, relit)
    const { bounce } = this.lights
    const radiance = this.radiosity.radiance.subarray(0, surfels.end * 3).map((x, i) => (i < BINS * 3 ? x : x * bounce))
    for (let probe = 1; probe < probes.end; probe++) {
      if (probes.states[probe] !== PROBE.OPEN || !(relit || fresh.has(probe))) continue
      this.irradiance.gather(probe, radiance)
      if (this.lights.disc) this.irradiance.addDisc(probe, this.lights.disc, scene.bvh)
      if (probe % 32 === 0) yield
    }
    return yield* this.publish(fresh, replanned)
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
    if (same && !changed && this.complete) return false

    // The next finer level stays until the next plan, to fade out.
    const retiring = wanted.find(({ spacing }) => spacing === focus.spacing / 2 && count > 0 && !changed)
    const kept = retiring ? [retiring, ...lattices].slice(0, MAX_LEVELS) : lattices
    for (const old of before) if (!kept.includes(old)) for (const probe of old.grid) if (probe) probes.release(probe)
    const { capacity } = this.quality
    let left = capacity - 1
    for (let i = kept.length - 1; i >= 0; i--) {
      const lattice = kept[i]
      const reserved = SHARES.slice(0, i).reduce((sum, share) => sum + share * capacity, 0)
      const budget = Math.min(left - reserved, 1.5 * SHARES[i] * capacity)
      lattice.retiring = lattice === retiring
      if (changed || lattice.nodes.length > budget || !lattice.isAround(focus.position)) {
        yield* lattice.plan(focus.position, budget, this.scene, changes, probes)
      }
      left -= lattice.nodes.length
    }
    this.lattices = kept
    return true
  }

  private *traceWaiting(fresh: Set<number>, progressive: boolean): Generator<void> {
    const { probes } = this
    this.complete = true
    for (const lattice of [...this.lattices].reverse()) {
      const { grid, waiting, spacing } = lattice
      const early = progressive && fresh.size > 0 && fresh.size + waiting.length > FIRST_BATCH
      if (
        waiting.length === lattice.nodes.length &&
        waiting.every((node) => !grid[node]) &&
        (early || !this.complete)
      ) {
        this.complete = false
        continue
      }
      for (const node of waiting.splice(0)) {
        const wasOpen = probes.states[grid[node]] === PROBE.OPEN
        const probe = (grid[node] ||= probes.allocate())
        if (probe) probes.trace(probe, lattice.cellsOf(node), spacing)
        if (!wasOpen) fresh.add(probe)
        yield
      }
    }
  }

  private *publish(fresh: Set<number>, replanned: boolean): Generator<void, Solution> {
    const { probes } = this
    const lattices = this.lattices.filter(({ waiting }) => waiting.length === 0)
    const tiles = new Uint16Array(Math.ceil(probes.end / TILES_PER_ROW) * TILES_PER_ROW * TILE * TILE * 4)
    for (const lattice of lattices) {
      for (const node of replanned ? lattice.nodes : []) {
        if (probes.states[lattice.grid[node]] === PROBE.OPEN) this.irradiance.join(lattice, node)
        if (node % 128 === 0) yield
      }
      for (const node of lattice.nodes) {
        const probe = lattice.grid[node]
        if (probes.states[probe] !== PROBE.OPEN) continue
        this.irradiance.writeTile(tiles, lattice, node, fresh.has(probe))
        if (probe % 64 === 0) yield
      }
    }
    const planes = yield* softenPlanes(lattices, probes, this.irradiance)
    const table = replanned ? tableOf(lattices, probes, this.focus.position) : null
    const { capacity } = this.quality
    return { capacity, levels: lattices.map(({ level }) => level), table, planes, tiles, complete: this.complete }
  }
}
