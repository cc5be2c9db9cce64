import { addComponent, removeComponent, set } from 'bitecs'
import { componentsOf, createRenderer, type AmbientOcclusionFields } from 'relievo'
import { formatTiming, race, type Bench, type Contender, type Row } from '../harness/index.ts'
import { threePeer } from '../peers/three.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { addSky } from '../scenes/sky.ts'

const SIZE = [640, 360] as const

/**
 * What occlusion adds to a frame: each engine with it, less the same engine without. So Relievo is also charged for
 * the extra attachment that its shading writes. Direct light is left out, to keep the rest of the frame small.
 */
export async function measureSpeed(bench: Bench, name: string, build: () => Promise<BenchScene>): Promise<Row[]> {
  const antialias = bench.option('antialias', true)
  const disposers: (() => void)[] = []
  const prepared = async (occlusion: Partial<AmbientOcclusionFields> | null): Promise<BenchScene> => {
    const scene = await build()
    const { Camera, AmbientOcclusion, DirectionalLight } = componentsOf(scene.world)
    addSky(scene)
    removeComponent(scene.world, scene.sun, DirectionalLight)
    addComponent(scene.world, scene.camera, set(Camera, { antialias }))
    if (occlusion) addComponent(scene.world, scene.camera, set(AmbientOcclusion, occlusion))
    return scene
  }
  const ours = async (occlusion: Partial<AmbientOcclusionFields> | null): Promise<Contender> => {
    const canvas = document.createElement('canvas')
    const renderer = createRenderer({ world: (await prepared(occlusion)).world, canvas, size: SIZE })
    disposers.push(() => renderer.dispose())
    await renderer.ready()
    return { canvas, render: () => renderer.render(0) }
  }
  const theirs = async (enabled: boolean, halfRes = false): Promise<Contender> => {
    const peer = threePeer(await prepared({}), { size: SIZE })
    disposers.push(() => peer.dispose())
    if (!peer.n8ao) throw new Error('The peer has no N8AO pass.')
    peer.n8ao.enabled = enabled
    // Left on, it would draw any blended meshes twice more, which is not the pass's own time.
    Object.assign(peer.n8ao.configuration, { halfRes, transparencyAware: false })
    return peer
  }

  const contenders: Record<string, Contender> = {
    'three.js without': await theirs(false),
    N8AO: await theirs(true),
    'N8AO, half resolution': await theirs(true, true),
    'Relievo without': await ours(null),
    'Relievo, medium': await ours({}),
  }
  if (bench.option('all-qualities', false)) {
    contenders['Relievo, low'] = await ours({ quality: 'low' })
    contenders['Relievo, high'] = await ours({ quality: 'high' })
    contenders['Relievo, medium with bounce'] = await ours({ bounce: true })
  }
  const times = await race(contenders, { warmUp: 2, rounds: bench.option('rounds', 9) })
  for (const dispose of disposers) dispose()

  const added = (method: string): number =>
    times[method].median - times[method.startsWith('N8AO') ? 'three.js without' : 'Relievo without'].median
  return Object.keys(times)
    .filter((method) => !method.endsWith('without'))
    .map((method) => ({
      scene: name,
      method,
      'frame, ms': formatTiming(times[method]),
      'added, ms': added(method),
      'against N8AO': added(method) / added('N8AO'),
      'against half resolution': added(method) / added('N8AO, half resolution'),
    }))
}
