// regl's checked build refuses what WebGL2 allows, such as mipmaps of any size, and checks again on every draw.
declare module 'regl/dist/regl.unchecked.js' {
  import createRegl from 'regl'
  export default createRegl
}
