import { createWorld } from 'bitecs'
import { createRenderer } from 'relievo'
import { addEveryFinish } from './every-finish.ts'

const world = createWorld()
const problems = []
const canvas = new OffscreenCanvas(96, 96)
const renderer = createRenderer({ world, canvas, onError: ({ message }) => problems.push(message) })
await addEveryFinish(world)
await renderer.ready()
postMessage({ picture: renderer.readPixels(), problems })
