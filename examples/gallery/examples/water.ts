// Water. A shader of your own can read the colour and the depth behind its surface. examples/water has a whole pool.

import { addEntity, set } from 'bitecs'
import { componentsOf, materialShader, plane, sphere, standardMaterial } from 'relievo'
import type { Stage, Update } from '../stage.ts'

const surface = `
void describe(inout Surface s) {
  vec2 p = s.worldPosition.xz;
  vec2 slope = 0.05 * cos(4.0 * p + 2.0 * sin(1.7 * p.yx + time) - time);
  s.normal = normalize(vec3(-slope.x, 1.0, -slope.y));
  vec3 shift = min(depthBehind(vec3(0.0)), 2.0) * vec3(slope.x, 0.0, slope.y);
  float depth = depthBehind(shift);
  float reflected = pow(1.0 - abs(dot(s.normal, normalize(s.position))), 5.0);
  s.emissive = colorBehind(shift) * exp(-depth * vec3(1.1, 0.2, 0.1)) * (1.0 - reflected);
  s.baseColor = vec3(1.0 - smoothstep(0.0, 0.1, depth)); // foam
}`

export default function ({ world }: Stage): Update {
  const { Transform, Mesh } = componentsOf(world)
  const shader = materialShader({ surface, readsBehind: true, uniforms: { time: 0 } })
  const water = {
    geometry: plane({ width: 400, depth: 400 }),
    material: standardMaterial({ roughness: 0.06, ior: 1.33, shader }),
  }
  addEntity(world, set(Transform, { position: [0, 0.6, 0] }), set(Mesh, { ...water, castShadow: false }))

  const rock = { geometry: sphere(), material: standardMaterial({ baseColor: [0.8, 0.3, 0.08] }) }
  for (let i = 0; i < 5; i++)
    addEntity(
      world,
      set(Transform, { position: [i - 2, 0.2 + 0.1 * i, 2.5 - 0.7 * i], scale: 0.5 + 0.25 * i }),
      set(Mesh, rock),
    )

  return (seconds) => void (shader.uniforms.time = seconds)
}
