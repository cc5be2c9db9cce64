/** Values found by a path of keys, without building a key. It is how a frame finds a compiled shader and allocates nothing. */
export class Variants<T> {
  value: T | undefined
  private readonly children = new Map<unknown, Variants<T>>()

  /** The node one key further down. Keys are compared by identity. */
  at(key: unknown): Variants<T> {
    let child = this.children.get(key)
    if (!child) this.children.set(key, (child = new Variants()))
    return child
  }
}
