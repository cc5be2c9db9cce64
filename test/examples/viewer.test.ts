import { addEntity } from 'bitecs'
import fc from 'fast-check'
import { mat4, vec3 } from 'gl-matrix'
import { worldMatrix } from 'relievo'
import { expect, it } from 'vitest'
import { Orbit } from '../../examples/viewer/orbit.ts'
import { Stage } from '../../examples/viewer/stage.ts'
import { stillLife } from '../../examples/viewer/still-life.ts'
import { forArtists } from '../../examples/viewer/wording.ts'

const newStage = () => new Stage(new Orbit(new EventTarget(), () => undefined))

function showBox(stage, max, aspect = 1.6) {
  const subject = {
    name: 'box',
    root: addEntity(stage.world),
    bounds: { min: [0, 0, 0], max },
    clips: [],
    paintable: [],
  }
  stage.show(subject, aspect)
  stage.aimCamera()
}

it('opens a model of any shape whole, and not much smaller than it need be', () => {
  const stage = newStage()
  const side = fc.integer({ min: -20, max: 20 }).map((power) => 1.3 ** power)
  const fits = (size, aspect) => {
    showBox(stage, size, aspect)
    const { fovY, near, far } = stage.components.Camera
    const clipFromView = mat4.perspective([], fovY[stage.camera], aspect, near[stage.camera], far[stage.camera])
    const clipFromWorld = mat4.multiply([], clipFromView, mat4.invert([], worldMatrix(stage.world, stage.camera)))
    const reach = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) => {
      const corner = size.map((length, axis) => ((bits >> axis) & 1) * length)
      return vec3.transformMat4([], corner, clipFromWorld).slice(0, 2).map(Math.abs)
    })
    expect(Math.max(...reach)).toBeLessThan(1)
    expect(Math.max(...reach)).toBeGreaterThan(0.8)
  }
  fc.assert(fc.property(fc.tuple(side, side, side), fc.constantFrom(0.45, 1, 2.2), fits), { seed: 3, numRuns: 60 })
})

it("hides the floor from below, also a scene's own", () => {
  const stage = newStage()
  const { visible } = stage.components.Mesh
  const shownFrom = (elevation, floors) => {
    stage.orbit.setHome({ ...stage.orbit.pose, elevation })
    stage.aimCamera()
    return floors.map((floor) => visible[floor])
  }
  showBox(stage, [1, 1, 1])
  expect([shownFrom(0.3, [stage.floor]), shownFrom(-0.8, [stage.floor])]).toEqual([[true], [false]])
  const subject = stillLife(stage.world)
  stage.show(subject, 1.6)
  expect(shownFrom(0.3, [stage.floor, ...subject.floors])).toEqual([false, true, true, true])
  expect(shownFrom(-0.8, subject.floors)).toEqual([false, false, false])
})

it('scales occlusion and fog with the model, whether they are on or off', () => {
  const stage = newStage()
  const { camera } = stage
  const { AmbientOcclusion, Fog } = stage.components
  const lengths = () => [AmbientOcclusion.radius[camera], 1 / Fog.density[camera], Fog.start[camera]]
  showBox(stage, [1, 1, 1])
  stage.switchEffect(camera, Fog, true)
  const small = lengths()
  showBox(stage, [100, 100, 100])
  lengths().forEach((length, i) => expect(length / small[i]).toBeCloseTo(100))
  for (const effect of [Fog, AmbientOcclusion]) stage.switchEffect(camera, effect, false)
  showBox(stage, [5, 5, 5])
  for (const effect of [Fog, AmbientOcclusion]) stage.switchEffect(camera, effect, true)
  lengths().forEach((length, i) => expect(length / small[i]).toBeCloseTo(5))
})

it('speaks of parts and displays, not of entities and functions', () => {
  const say = (message) => forArtists(message, (entity) => (entity === 7 ? 'Wheel' : undefined))
  expect(say('Morph on entity 7: no room.')).toBe("The part 'Wheel': no room.")
  expect(say('Mesh on entity 8: bad. See entity 7.')).toBe("A part of the model: bad. See the part 'Wheel'.")
  expect(say('Multiview on entity 1: too large.')).toBe('The 3D display: too large.')
  expect(say('lookingGlass: it has no slope.')).toBe('It has no slope.')
  expect(say('myCar.glb: the file is cut off.')).toBe('myCar.glb: the file is cut off.')
})
