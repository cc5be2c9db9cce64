import { addComponent, addEntity, set, type World } from 'bitecs'
import { carPaintBrdf, customBrdf, ggxBrdf, lambertBrdf, phongBrdf, radianceMaterial, velvetBrdf } from 'relievo'
import { componentsOf, cylinder, sphere, standardMaterial } from 'relievo'
import type { Bounds, Brdf, Geometry, Material, Vec3 } from 'relievo'
import { coupe, type Finish } from './coupe.ts'

/** A soap film's colours, which shift with the angle. */
const FILM = `
vec3 glossyLobe(vec3 l, vec3 v, vec3 n) {
  vec3 h = normalize(l + v);
  vec3 film = 0.5 + 0.4 * cos(thickness * dot(v, h) / vec3(0.65, 0.55, 0.45));
  return film * pow(max(dot(n, h), 0.0), 200.0) * 202.0 / (8.0 * PI * dot(v, h) * max(dot(n, l), dot(n, v)));
}`

/** Adds a car and a row of material balls on a round floor. It adds no camera, light or environment. */
export function populateShowroom(world: World): { root: number; bounds: Bounds; floors: number[] } {
  const { Transform, Mesh, ChildOf } = componentsOf(world)
  const root = addEntity(world)
  addComponent(world, root, Transform)
  const add = (geometry: Geometry, material: Material, position: Vec3): number => {
    const entity = addEntity(world)
    addComponent(world, entity, set(Transform, { position }))
    addComponent(world, entity, set(Mesh, { geometry, material }))
    addComponent(world, entity, ChildOf(root))
    return entity
  }
  const named = (name: string, brdf: Brdf): Material => radianceMaterial({ name, brdf })

  const floor = standardMaterial({ name: 'floor', baseColor: [0.2, 0.2, 0.21], roughness: 0.8 })
  const floors = [add(cylinder({ radius: 4.2, height: 0.1, segments: 96 }), floor, [0, -0.05, 0])]

  const finishes: Record<Finish, Material> = {
    paint: named('paint', carPaintBrdf({ baseColor: [0.5, 0.008, 0.012], flakeColor: [0.8, 0.03, 0.03] })),
    stripe: named('stripe', carPaintBrdf({ baseColor: [0.85, 0.83, 0.78], flakes: 0.15 })),
    chrome: named('chrome', ggxBrdf({ baseColor: [0.9, 0.9, 0.92], metallic: 1, roughness: 0.06 })),
    seat: named('seat', velvetBrdf({ baseColor: [0.35, 0.2, 0.09], sheenColor: [0.8, 0.6, 0.4] })),
    glass: standardMaterial({ name: 'glass', baseColor: [0.45, 0.55, 0.55], roughness: 0.02, transmission: 1 }),
    rubber: standardMaterial({ name: 'rubber', baseColor: [0.015, 0.015, 0.015], roughness: 0.7 }),
    headlamp: standardMaterial({ name: 'headlamp', roughness: 0.1, emissive: [1.2, 1.1, 0.85] }),
    tailLamp: standardMaterial({ name: 'tail lamp', baseColor: [0.3, 0, 0], roughness: 0.1, emissive: [0.9, 0.02, 0] }),
  }
  for (const [finish, geometry] of coupe()) add(geometry, finishes[finish], [0, 0, -0.6])

  const balls = [
    named('Lambert', lambertBrdf({ baseColor: [0.75, 0.72, 0.68] })),
    named('Phong', phongBrdf({ baseColor: [0.03, 0.3, 0.1], specularColor: [0.1, 0.1, 0.1], shininess: 80 })),
    named('velvet', velvetBrdf()),
    named('gold', ggxBrdf({ baseColor: [1, 0.77, 0.34], metallic: 1, roughness: 0.3 })),
    named('blue paint', carPaintBrdf({ baseColor: [0.01, 0.05, 0.4], flakeColor: [0.05, 0.3, 0.9] })),
    named('film', customBrdf({ glsl: FILM, uniforms: { thickness: 5 }, roughness: 0.32 })),
    finishes.chrome,
  ]
  const [ball, stand] = [sphere({ radius: 0.26 }), cylinder({ radius: 0.17, topRadius: 0.14, height: 0.06 })]
  balls.forEach((material, index) => {
    const x = 0.68 * (index - 3)
    add(stand, finishes.rubber, [x, 0.03, 1.7])
    add(ball, material, [x, 0.29, 1.7])
  })
  return { root, floors, bounds: { min: [-2.3, 0, -1.55], max: [2.3, 1.3, 2] } }
}
