import type { GameEvent, Run } from './game.ts'

export interface Sound {
  /** Browsers allow sound only after a click or a key, so call this from one. */
  wake(): void
  /** Plays the run's new events. `heat` sets the sizzle, from 0 to 1. */
  play(run: Run, heat: number, on: boolean): void
}

/** Semitones above A3. Each gem of a run rings one step further up this scale. */
const PENTATONIC = [0, 2, 4, 7, 9]

/** Every sound is synthesised: bells from sine waves, and sizzle and splashes from filtered noise. */
export function createSound(): Sound {
  let synth: Synth | undefined
  let gemsRung = 0
  let lastRun: Run | undefined

  function perform({ bell, hiss }: Synth, { kind }: GameEvent): void {
    const arpeggio = (notes: number[], gap: number, delay = 0): void =>
      notes.forEach((note, i) => bell(note, delay + gap * i, 1.2))
    if (kind === 'gem') bell(12 + PENTATONIC[gemsRung % 5] + 12 * Math.floor(gemsRung++ / 5), 0, 0.9)
    if (kind === 'finish') arpeggio([7, 12, 16], 0.05)
    if (kind === 'gateOpen') arpeggio([12, 19, 24, 28], 0.09, 0.3)
    if (kind === 'gateShut') arpeggio([-2, -5], 0.12)
    if (kind === 'won') arpeggio([0, 7, 12, 16, 19, 24, 28], 0.1)
    if (kind === 'bump') bell(-10, 0, 0.1)
    if (kind === 'splash') hiss(700, 0.7)
    if (kind === 'burnt') {
      hiss(2500, 1)
      arpeggio([3, -1, -6], 0.16)
    }
  }

  return {
    wake(): void {
      if (typeof AudioContext === 'undefined') return
      synth ??= createSynth(new AudioContext())
      void synth.context.resume()
    },
    play(run, heat, on): void {
      if (run !== lastRun) [lastRun, gemsRung] = [run, 0]
      if (synth?.context.state !== 'running') return
      synth.master.gain.value = on ? 0.25 : 0
      synth.sizzle(heat)
      for (const event of run.events) perform(synth, event)
    },
  }
}

interface Synth {
  context: AudioContext
  master: GainNode
  bell: (note: number, delay: number, seconds: number) => void
  hiss: (hertz: number, seconds: number) => void
  sizzle: (heat: number) => void
}

function createSynth(context: AudioContext): Synth {
  const master = new GainNode(context, { gain: 0 })
  master.connect(context.destination)
  const buffer = context.createBuffer(1, context.sampleRate, context.sampleRate)
  buffer.copyToChannel(
    new Float32Array(buffer.length).map(() => 2 * Math.random() - 1),
    0,
  )
  const noise = (): AudioBufferSourceNode => new AudioBufferSourceNode(context, { buffer, loop: true })
  const band = (frequency: number): BiquadFilterNode => new BiquadFilterNode(context, { type: 'bandpass', frequency })

  function strike(
    source: AudioScheduledSourceNode,
    output: AudioNode,
    level: number,
    delay: number,
    seconds: number,
  ): void {
    const start = context.currentTime + delay
    const envelope = new GainNode(context, { gain: 0 })
    envelope.gain.setValueAtTime(0, start).linearRampToValueAtTime(level, start + 0.005)
    envelope.gain.exponentialRampToValueAtTime(0.001, start + seconds)
    output.connect(envelope).connect(master)
    source.start(start)
    source.stop(start + seconds)
  }

  const [steam, pitch, loudness] = [noise(), band(2000), new GainNode(context, { gain: 0 })]
  steam.connect(pitch).connect(loudness).connect(master)
  steam.start()

  return {
    context,
    master,
    bell(note, delay, seconds): void {
      for (const partial of [1, 2, 4.2]) {
        const tone = new OscillatorNode(context, { frequency: 220 * 2 ** (note / 12) * partial })
        strike(tone, tone, 0.6 / partial ** 1.5, delay, seconds / partial)
      }
    },
    hiss(hertz, seconds): void {
      const source = noise()
      strike(source, source.connect(band(hertz)), 1, 0, seconds)
    },
    sizzle(heat): void {
      const now = context.currentTime
      // It dies away unless the next frame renews it, as none does in a hidden tab.
      loudness.gain
        .cancelScheduledValues(now)
        .setTargetAtTime(0.45 * heat ** 2, now, 0.06)
        .setTargetAtTime(0, now + 0.4, 0.1)
      pitch.frequency.setTargetAtTime(2000 + 5000 * heat, now, 0.06)
    },
  }
}
