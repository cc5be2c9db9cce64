import { addComponent, type World } from 'bitecs'
import type { Clip, Rig } from '../assets/animation/clip.ts'
import { describe } from '../base/describe.ts'
import { faultIn, flag, fraction, number, resolveFields, type Schema } from '../base/fields.ts'
import { clipNamed, noSuchClip } from './animator.ts'
import { copyPlaying, type ClipEvent, type ClipOptions, type PlayingClip } from './playback.ts'
import { tablesOf } from './tables.ts'

/** Hears of an event: the model's root, the event's name, and the run of the clip that passed it. */
export type ClipListener = (root: number, name: string, playing: PlayingClip) => void

/** Beyond this many clips at once on a layer, the oldest fade is cut short. Little of that clip is left by then. */
export const MAX_FADES = 8

const listeners = /* @__PURE__ */ new WeakMap<World, Set<ClipListener>>()

/** A function, so that a game which plays no clips can be built without it. */
function optionsSchema(): Schema<ClipOptions> {
  const isEvent = (event?: ClipEvent): boolean => typeof event?.name === 'string' && Number.isFinite(event.time)
  return {
    layer: number(0, { min: 0, whole: true }),
    mask: {
      initial: null,
      expected: "a node's name, a list of names, or null",
      accepts: (value) => value === null || [value].flat().every((name) => typeof name === 'string'),
    },
    weight: fraction(1),
    additive: flag(false),
    loop: flag(true),
    hold: flag(true),
    fade: number(0.2, { min: 0 }),
    speed: number(1),
    time: number(0),
    blend: number(0),
    rootMotion: {
      initial: false,
      expected: "true, false or 'report'",
      accepts: (value) => typeof value === 'boolean' || value === 'report',
    },
    events: {
      initial: [],
      expected: 'a list of { time, name }',
      accepts: (value) => Array.isArray(value) && value.every(isEvent),
    },
  }
}

/**
 * Starts a clip on the model at `root`, or starts it again, and fades out what its layer was playing.
 * `clip` is a clip, the name of one of the model's own, a list of those to blend, or null to stop the layer.
 * No option carries over from an earlier call. The result is live: read its `time` and `finished`, write its `weight`.
 */
export function playClip(
  world: World,
  root: number,
  clip: PlayingClip['clip'],
  options: Partial<ClipOptions> = {},
): PlayingClip {
  const { Model, Animator, Playback } = tablesOf(world)
  const subject = `playClip on entity ${describe(root)}`
  const rig = Model.has(root) && Model.store.asset[root]
  if (!rig) throw new Error(`${subject}: it has no model to play on. Pass the entity that spawnGltf returns.`)
  const fields = resolveFields(subject, optionsSchema(), options)
  const playing = copyPlaying({
    ...fields,
    clip: Array.isArray(clip) ? [...clip] : clip,
    hold: options.hold ?? fields.layer === 0,
    events: fields.events.map(({ time, name }) => ({ time, name })).sort((a, b) => a.time - b.time),
    finished: false,
    replaced: false,
    faded: 0,
    begun: false,
  })
  const fault = faultInPlaying(rig, playing)
  if (fault) throw new Error(`${subject}: ${fault}`)
  if (options.time === undefined && playing.speed < 0) playing.time = durationOf(clipsOf(rig, playing))

  addComponent(world, root, Playback.component)
  const list = (Playback.store.clips[root] ??= [])
  // A character's first clip has only the rest pose to fade from, which nobody wants to see.
  const first = list.length === 0 && !Animator.has(root) && fields.layer === 0 && options.fade === undefined
  if (first || playing.fade === 0) playing.faded = 1
  enqueue(list, playing)
  return playing
}

/** What a layer of the model is playing, or has finished and holds. Null if that is nothing. */
export function playingClip(world: World, root: number, layer = 0): PlayingClip | null {
  const { Playback } = tablesOf(world)
  const list = Playback.has(root) ? Playback.store.clips[root] : null
  for (let i = (list?.length ?? 0) - 1; list && i >= 0; i--) {
    if (list[i].layer === layer) return list[i].clip === null ? null : list[i]
  }
  return null
}

/** Calls `listener` during `render`, for each event that a clip of this world passes. Returns a function that stops it. */
export function onClipEvent(world: World, listener: ClipListener): () => void {
  if (typeof listener !== 'function') {
    throw new Error(`onClipEvent: listener must be a function (got ${describe(listener)}).`)
  }
  const all = listeners.get(world) ?? new Set()
  listeners.set(world, all.add(listener))
  return () => void all.delete(listener)
}

export function clipListeners(world: World): ReadonlySet<ClipListener> | undefined {
  return listeners.get(world)
}

/** Puts a clip on top of its layer. */
export function enqueue(list: PlayingClip[], playing: PlayingClip): void {
  const older = list.filter(({ layer }) => layer === playing.layer)
  for (const other of older) other.replaced = true
  list.splice(list.filter(({ layer }) => layer <= playing.layer).length, 0, playing)
  if (older.length < MAX_FADES) return
  list.splice(list.indexOf(older[0]), 1)
  older[1].faded = 1
}

/** The sentence that says why this cannot be played on the model, if it cannot. */
export function faultInPlaying(rig: Rig, playing: PlayingClip): string | undefined {
  const { clip, finished, replaced, faded, begun, ...options } = playing
  const fault =
    faultIn(optionsSchema(), options) ??
    faultIn(
      { finished: flag(false), replaced: flag(false), faded: fraction(0), begun: flag(false) },
      { finished, replaced, faded, begun },
    )
  if (fault) return fault
  const missing = Object.keys(optionsSchema()).find((name) => options[name as keyof ClipOptions] === undefined)
  if (missing) return `${missing} is missing.`
  const choices = clip === null ? [] : [clip].flat()
  if (clip !== null && choices.length === 0) return 'the list of clips is empty.'
  for (const choice of choices) {
    if (typeof choice === 'string') {
      if (!clipNamed(rig, choice)) return noSuchClip(rig, choice)
    } else if (choice?.kind !== 'clip') {
      return `clip must be a clip, a clip's name, a list of those, or null (got ${describe(choice)}).`
    }
  }
  const names = rig.nodes.map(({ name }) => name).filter(Boolean)
  const unknown = [playing.mask ?? []].flat().find((name) => !names.includes(name))
  if (unknown !== undefined) {
    return `mask must name a node of the model (got ${describe(unknown)}). It has ${names.slice(0, 100).join(', ')}.`
  }
  const duration = durationOf(clipsOf(rig, playing))
  // Keys are stored as 32-bit floats, so an event at the very end may overshoot by a rounding error.
  const late = playing.events.find(({ time }) => time < 0 || time > duration + 1e-3)
  return late && `the event ${describe(late.name)} is at ${late.time} s, and the clip lasts ${duration.toFixed(3)} s.`
}

export function clipsOf(rig: Rig, { clip }: PlayingClip): Clip[] {
  return [clip ?? []].flat().map((choice) => (typeof choice === 'string' ? (clipNamed(rig, choice) as Clip) : choice))
}

/** The seconds in which a blend's time is counted: those of its first clip that is more than a single pose. */
export function durationOf(clips: readonly { readonly duration: number }[]): number {
  return clips.find(({ duration }) => duration > 0)?.duration ?? 0
}
