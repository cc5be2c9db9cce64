import { expect, test } from 'vitest'
import { faultOf } from '../../tools/import-direction.js'

test.each([
  ['systems/shadow/index.ts', 'systems/occlusion/index.ts'],
  ['systems/shadow/index.ts', 'shaders/occlusion/march.glsl'],
  ['systems/shadow/index.ts', 'src/index.ts'],
  ['src/frame/frame.ts', 'systems/shadow/index.ts'],
  ['src/index.ts', 'src/gltf/index.ts'],
  ['src/overlay/index.ts', 'systems/post/index.ts'],
  ['src/assets/shapes.ts', 'package:three'],
  ['sample-game/main.ts', 'src/gpu/device.ts'],
  ['examples/viewer/main.ts', 'bench/scenes/shapes.ts'],
])('%s may not import %s', (file, target) => expect(faultOf(file, target)).toBeTypeOf('string'))

test.each([
  ['systems/shadow/index.ts', 'shaders/common/copy.glsl'],
  ['systems/shadow/index.ts', 'src/frame/frame.ts'],
  ['src/renderer.ts', 'systems/shadow/index.ts'],
  ['src/gltf/load.ts', 'src/index.ts'],
  ['sample-game/main.ts', 'package:relievo/overlay'],
  ['bench/peers/three.ts', 'package:three'],
])('%s may import %s', (file, target) => expect(faultOf(file, target)).toBeUndefined())
