import { removeEntity } from 'bitecs'
import fc from 'fast-check'
import { loadEntities, onClipEvent, playClip, playingClip, saveEntities, worldMatrix } from 'relievo'
import { findNode, spawnGltf } from 'relievo/gltf'
import { describe, expect, test } from 'vitest'
import { Draft } from '../../gltf/files.ts'
import { about, near, troupe } from './troupe.ts'

/** Hips, with a leg and a chest; the chest has an arm. 'walk' and 'run' slide the limbs along X, 'swing' along Y. */
function body() {
  const draft = new Draft()
  draft.node({ name: 'hips', children: [1, 2] })
  draft.node({ name: 'leg' })
  draft.node({ name: 'chest', children: [3] })
  draft.node({ name: 'arm' })
  const slide = (seconds, to) => [1, 3].map((node) => [node, 'translation', [0, seconds], [0, 0, 0, ...to]])
  return draft
    .animation('walk', ...slide(2, [2, 0, 0]))
    .animation('run', ...slide(1, [4, 0, 0]))
    .animation('swing', ...slide(1, [0, 1, 0]))
    .animation('twist', [3, 'rotation', [0, 1], [...about(0, 1), ...about(0, 1)]])
    .animation(
      'nod',
      [3, 'rotation', [0, 1], [...about(1, 0.5), ...about(1, 1.5)]],
      [3, 'scale', [0, 1], [2, 2, 2, 6, 6, 6]],
    )
}

async function stage(draft = body()) {
  const t = await troupe(draft)
  const heard = []
  onClipEvent(t.world, (_, name) => heard.push(name))
  return { ...t, heard, play: (clip, options) => playClip(t.world, t.root, clip, options) }
}

describe('layers', () => {
  test('a masked layer moves its part by its weight, and leaves the rest to the layer below', async () => {
    const { play, step, node } = await stage()
    const swing = play('swing', { layer: 1, mask: 'chest', fade: 0 })
    play('walk', { fade: 0 })
    step(0.5)
    expect([node('leg').position, node('arm').position]).toEqual([near([0.5, 0, 0]), near([0, 0.5, 0])])
    swing.weight = 0.25
    step(0)
    expect(node('arm').position).toEqual(near([0.375, 0.125, 0]))
  })

  test('a swing on an upper layer fades in, and out again unless it is held', async () => {
    const { play, step, node, world, root, Playback } = await stage()
    play('walk', { time: 1, speed: 0 })
    const swing = play('swing', { layer: 1, loop: false, fade: 0.5 })
    step(0.25)
    expect(node('arm').position).toEqual(near([0.5, 0.125, 0]))
    step(1)
    expect([swing.finished, playingClip(world, root, 1), node('arm').position]).toEqual([
      true,
      null,
      near([0.5, 0.5, 0]),
    ])
    step(1)
    expect([node('arm').position, Playback.clips[root].length]).toEqual([near([1, 0, 0]), 1])
    play('swing', { layer: 1, loop: false, hold: true })
    step(5)
    expect(node('arm').position).toEqual(near([0, 1, 0]))
  })

  test('they play over an Animator, and null stops one', async () => {
    const { play, step, node, put, root } = await stage()
    put(root, { Animator: { clip: 'walk' } })
    play('twist', { layer: 2, fade: 0 })
    step(1)
    expect([node('arm').position, node('arm').rotation]).toEqual([near([1, 0, 0]), near(about(0, 1))])
    play(null, { layer: 2, fade: 0 })
    step(0)
    expect(node('arm').rotation).toEqual(near([0, 0, 0, 1]))
  })

  test('an additive clip adds its change since its first frame, and a single pose its change from rest', async () => {
    const { play, step, node } = await stage()
    play('twist')
    play('nod', { layer: 1, additive: true, weight: 0.5, fade: 0 })
    step(0.5)
    const [[x, , , c], [, y, , d]] = [about(0, 1), about(1, 0.25)]
    expect([node('arm').rotation, node('arm').scale]).toEqual([
      near([x * d, c * y, x * y, c * d]),
      near([1.5, 1.5, 1.5]),
    ])
    play('twist', { layer: 1, additive: true, fade: 0 })
    step(0)
    expect(node('arm').rotation).toEqual(near(about(0, 2)))
  })
})

test('a second call restarts the clip, no option sticks, and the time is right at once', async () => {
  const { play, step, node, world, root } = await stage()
  play('swing', { loop: false, speed: 2 })
  step(0.3)
  expect(play('swing', { loop: false, fade: 0 }).time).toBe(0)
  step(0.1)
  expect(node('arm').position[1]).toBeCloseTo(0.1)
  play('walk')
  expect(playingClip(world, root)).toMatchObject({ clip: 'walk', time: 0, loop: true, speed: 1, finished: false })
  step(2.5)
  expect(node('arm').position).toEqual(near([0.5, 0, 0]))
})

test('a blend keeps its clips at one phase, however the number changes', async () => {
  const { play, step, node } = await stage()
  const move = play(['walk', 'run'])
  let phase = 0
  for (const blend of [0, 0.5, 1, 0.25, 0.9, 0.1]) {
    move.blend = blend
    step(0.4)
    phase = (phase + 0.4 / (2 - blend)) % 1
    expect(node('leg').position[0]).toBeCloseTo(phase * (2 + 2 * blend), 5)
  }
})

describe('events', () => {
  test('each comes once per pass and in order, however time is cut into frames', async () => {
    const frames = fc.array(
      fc.oneof(fc.constantFrom(0, 0.1, 0.25, 1, 1 / 60), fc.double({ min: 0, max: 5, noNaN: true })),
    )
    const events = [0.3, 0, 0.5].map((time) => ({ time, name: String(time) }))
    const property = fc.asyncProperty(frames, fc.constantFrom(1, -1), async (steps, speed) => {
      const { play, step, heard } = await stage()
      play('run', { events, speed })
      for (const dt of steps) step(dt)
      // It ends well clear of any event.
      const total = steps.reduce((sum, dt) => sum + dt, 0)
      const laps = Math.ceil(total) + 1
      step(laps - 0.1 - total)
      const lap = speed > 0 ? ['0', '0.3', '0.5'] : ['0', '0.5', '0.3']
      expect(heard).toEqual(
        Array(laps)
          .fill(lap)
          .flat()
          .slice(speed > 0 ? 0 : 1),
      )
    })
    await fc.assert(property, { seed: 1, numRuns: 40 })
  })

  test('those at both ends of a clip that does not loop come once', async () => {
    const { play, step, heard } = await stage()
    play('run', {
      loop: false,
      events: [
        { time: 1, name: 'end' },
        { time: 0, name: 'start' },
      ],
    })
    for (const dt of [0, 0.5, 9, 9]) step(dt)
    expect(heard).toEqual(['start', 'end'])
  })

  test.each([1, 50])('a clip sends them while it fades out, and no longer (%i frames)', async (frames) => {
    const { play, step, heard } = await stage()
    play('run', {
      events: [
        { time: 0.2, name: 'during' },
        { time: 0.6, name: 'after' },
      ],
    })
    play(['walk', 'run'], { fade: 0.4, blend: 0.5, events: [{ time: 0.4, name: 'step' }] })
    for (let i = 0; i < frames; i++) step(3 / frames)
    expect(heard).toEqual(['during', 'step', 'step'])
  })

  test('a listener may throw, play a clip, or remove the model', async () => {
    const { play, step, world, root, model, heard, problems, node } = await stage()
    const events = ['throw', 'play', 'remove', 'late'].map((name, i) => ({ name, time: 0.1 * (i + 1) }))
    play('run', { events })
    onClipEvent(world, (entity, name) => {
      if (name === 'throw') throw new Error('oops')
      if (name === 'play') play('swing', { layer: 1, fade: 0 })
      if (name === 'remove') removeEntity(world, entity)
      if (name === 'remove') spawnGltf(world, model)
    })
    step(0.25)
    step(0.01)
    expect([problems, node('arm').position[1]]).toEqual([
      [expect.stringContaining("'throw': Error: oops")],
      expect.closeTo(0.01),
    ])
    step(0.5)
    expect([heard, playingClip(world, root)]).toEqual([['throw', 'play', 'remove'], null])
  })
})

describe('root motion', () => {
  /** Z-up and in centimetres under its armature. 'stride' goes 2 m along the model's Z; 'corner' also turns a quarter. */
  function walker() {
    const draft = new Draft()
    draft.node({ name: 'armature', rotation: about(0, -Math.PI / 2), scale: [0.01, 0.01, 0.01], children: [1] })
    draft.node({ name: 'hips', translation: [30, 0, 100], children: [2] })
    draft.node({ name: 'hand', translation: [50, 0, 0] })
    const forward = [1, 'translation', [0, 0.5, 1], [30, 0, 100, 30, -50, 120, 30, -200, 100]]
    return draft
      .animation('stride', forward)
      .animation('stand', [1, 'translation', [0, 1], [30, 0, 100, 30, 0, 100]])
      .animation('wave', [2, 'translation', [0, 1], [50, 0, 0, 50, 0, 50]])
      .animation('corner', forward, [1, 'rotation', [0, 1], [...about(2, 0), ...about(2, Math.PI / 2)]])
  }
  const placed = { Transform: { position: [5, 0, 0], rotation: about(1, Math.PI / 2), scale: 2 } }

  test.each(['stride', 'corner'])('%s puts the body where the clip alone would', async (clip) => {
    const [moved, plain] = [await stage(walker()), await stage(walker())]
    for (const t of [moved, plain]) t.put(t.root, placed)
    moved.play(clip, { rootMotion: true })
    plain.play(clip)
    for (let i = 0; i < 3; i++) {
      for (const t of [moved, plain]) t.step(0.3)
      const [a, b] = [moved, plain].map((t) => worldMatrix(t.world, t.find('hand')))
      expect(a).toEqual(near(b))
    }
    expect(moved.node('hips').position.slice(0, 2)).toEqual(near([30, 0], 3))
  })

  test.each([1, 7, 100])('it adds up over loops (%i frames)', async (frames) => {
    const [line, square] = [await stage(walker()), await stage(walker())]
    line.put(line.root, placed)
    line.play('stride', { rootMotion: true })
    square.play('corner', { rootMotion: true })
    for (let i = 0; i < frames; i++) {
      line.step(3.5 / frames)
      square.step(4 / frames)
    }
    expect(worldMatrix(line.world, line.root).slice(12, 15)).toEqual(near([5 + 2 * 6.5, 0, 0]))
    expect(worldMatrix(square.world, square.root)).toEqual(near([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]))
  })

  test('it is mixed as the poses are, and can be left to the game', async () => {
    const { play, step, Transform, Playback, root } = await stage(walker())
    play(['stand', 'stride'], { rootMotion: 'report', blend: 0.5 })
    play('wave', { layer: 1, fade: 0 })
    step(1)
    expect([Playback.moveZ[root], Transform.z[root]]).toEqual(near([1, 0]))
    play('stand', { fade: 1 })
    step(1)
    expect(Playback.moveZ[root]).toBeCloseTo(0.5)
    step(1)
    expect(Playback.moveZ[root]).toBe(0)
  })
})

test('a saved model goes on as the first does, with borrowed clips too', async () => {
  const { play, step, world, root, model, heard } = await stage()
  const assets = { model, moves: await body().load() }
  play(['walk', 'run'], { blend: 0.3, events: [{ time: 0, name: 'step' }] })
  play(assets.moves.clips[2], { layer: 1, mask: 'chest', fade: 1 })
  step(0.3)
  const [copy] = loadEntities(world, JSON.parse(JSON.stringify(saveEntities(world, [root], assets))), assets)
  step(0.3)
  const [first, second] = [root, copy].map((entity) => worldMatrix(world, findNode(world, entity, 'arm')))
  expect([second, first[13], heard]).toEqual([first, expect.closeTo(0.36), ['step']])
})

test('bad input is refused with its cause, and what was playing plays on', async () => {
  const { play, step, world, find, problems, node } = await stage()
  const walk = play('walk')
  expect(() => play('wlak')).toThrow("the model has no clip 'wlak'. It has 'walk'")
  expect(() => play(undefined)).toThrow('clip must be a clip')
  expect(() => play([])).toThrow('the list of clips is empty')
  expect(() => play('run', { mask: 'spine' })).toThrow(
    "mask must name a node of the model (got 'spine'). It has hips, leg",
  )
  expect(() => play('run', { weight: 2 })).toThrow('weight must be')
  expect(() => play('run', { events: [{ time: 3, name: 'hit' }] })).toThrow(
    "'hit' is at 3 s, and the clip lasts 1.000 s",
  )
  expect(() => playClip(world, find('arm'), 'run')).toThrow('it has no model to play on')
  step(1)
  walk.speed = NaN
  step(1)
  expect([problems, node('arm').position[0]]).toEqual([[expect.stringContaining('speed must be a finite number')], 1])
})
