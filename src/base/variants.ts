/** Values found by a path of keys, without building a key. It is how a frame finds a compiled shader and allocates nothing. */
export class Variants<T> {
  value: T | undefined
  private readonly children = new Map<unknown, Variants<T>>()

  constructor(
    private readonly parent?: Variants<T>,
    private readonly key?: unknown,
  ) {}

  /** The node one key further down. Keys are compared by identity. */
  at(key: unknown): Variants<T> {
    let child = this.children.get(key)
    if (!child) this.children.set(key, (child = new Variants(this, key)))
    return child
  }

  /** Forgets the value, and the keys that led only to it. */
  remove(): void {
    this.value = undefined
    const { parent } = this
    if (!parent || this.children.size > 0) return
    parent.children.delete(this.key)
    if (parent.value === undefined) parent.remove()
  }
}
