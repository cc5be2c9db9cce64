// GLSL in a material. Your functions run in every pass, so the shadow follows the displaced shape.

import { addEntity, set } from 'bitecs'
import { componentsOf, materialShader, plane, standardMaterial } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world }: Stage): Update {
  const { Transform, Mesh } = componentsOf(world)
  const shader = materialShader({
    uniforms: { time: 0 },
    maxDisplacement: 0.25,
    vertex: `
      void displace(inout Vertex vertex) {
        float phase = 3.0 * vertex.position.x + time;
        vertex.position.y += 0.25 * sin(phase);
        vertex.normal = normalize(vec3(-0.75 * cos(phase), 1.0, 0.0));
      }`,
    surface: `
      void describe(inout Surface surface) {
        float stripe = smoothstep(-0.1, 0.1, sin(30.0 * surface.uv.y));
        surface.baseColor = mix(vec3(0.7, 0.06, 0.03), vec3(0.9), stripe);
      }`,
  })
  const geometry = plane({ width: 4, depth: 3, segments: 48 })
  const material = standardMaterial({ shader, doubleSided: true })
  addEntity(world, set(Transform, { position: [0, 0.8, 0] }), set(Mesh, { geometry, material }))

  return (seconds) => void (shader.uniforms.time = 2 * seconds)
}
