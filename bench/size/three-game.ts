// What the README's example would import if it were written for three.js.
export { N8AOPostPass } from 'n8ao'
export { EffectComposer, EffectPass, RenderPass, ToneMappingEffect } from 'postprocessing'
export { BoxGeometry, DirectionalLight, Mesh, MeshStandardMaterial, PerspectiveCamera } from 'three'
export { PlaneGeometry, PMREMGenerator, Scene, WebGLRenderer } from 'three'
export { Sky } from 'three/addons/objects/Sky.js'
