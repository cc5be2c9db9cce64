// What the README's example imports.
export { addComponent, addEntity, createWorld, set } from 'bitecs'
export { box, componentsOf, createRenderer, plane, proceduralSky, standardMaterial } from 'relievo'
