import { carPaintBrdf, ggxBrdf, radianceMaterial, velvetBrdf, type Material } from 'relievo'

export const OWN_FINISH = 'its own'

/** Materials that are lit through radiance maps. None is baked until it is used. */
export function createFinishes(): Map<string, Material | null> {
  const brdfs = {
    gold: ggxBrdf({ baseColor: [1, 0.77, 0.34], metallic: 1, roughness: 0.3 }),
    chrome: ggxBrdf({ baseColor: [0.9, 0.9, 0.92], metallic: 1, roughness: 0.05 }),
    'car paint': carPaintBrdf(),
    velvet: velvetBrdf(),
  }
  const finishes = new Map<string, Material | null>([[OWN_FINISH, null]])
  for (const [name, brdf] of Object.entries(brdfs)) finishes.set(name, radianceMaterial({ name, brdf }))
  return finishes
}
