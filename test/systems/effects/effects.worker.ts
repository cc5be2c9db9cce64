import { createWorld } from 'bitecs'
import { createRenderer } from 'relievo'
import { addEveryEffect } from './every-effect.ts'

const world = createWorld()
const problems = []
const canvas = new OffscreenCanvas(96, 96)
const renderer = createRenderer({ world, canvas, onError: ({ message }) => problems.push(message) })
postMessage({ picture: await addEveryEffect(world).play(renderer), problems })
