/** Replaces methods of one context object, never of its prototype. Returns a function that puts them back. */
export function patch(gl: WebGL2RenderingContext, methods: Partial<WebGL2RenderingContext>): () => void {
  const before = Object.keys(methods).map((name) => [name, Object.getOwnPropertyDescriptor(gl, name)] as const)
  Object.assign(gl, methods)
  return () => {
    for (const [name, descriptor] of before) {
      if (descriptor) Object.defineProperty(gl, name, descriptor)
      else Reflect.deleteProperty(gl, name)
    }
  }
}
