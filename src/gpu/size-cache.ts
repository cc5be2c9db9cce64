import type { Resource } from './resource.ts'

/** Resources by size. One that a whole frame did not ask for is freed, so a resize or an effect turned off leaks nothing. */
export class SizeCache<T extends Resource> {
  private readonly entries: { width: number; height: number; variant: unknown; used: boolean; value: T }[] = []

  constructor(private readonly create: (width: number, height: number) => T) {}

  /** `variant` keeps apart values of one size, such as one per texture. It is compared by identity. */
  at(width: number, height: number, variant?: unknown): T {
    for (let i = 0; i < this.entries.length; i++) {
      const entry = this.entries[i]
      if (entry.width !== width || entry.height !== height || entry.variant !== variant) continue
      entry.used = true
      return entry.value
    }
    const value = this.create(width, height)
    this.entries.push({ width, height, variant, used: true, value })
    return value
  }

  dispose(): void {
    for (const { value } of this.entries.splice(0)) value.dispose()
  }

  sweep(): void {
    for (let i = this.entries.length - 1; i >= 0; i--) {
      if (this.entries[i].used) this.entries[i].used = false
      else this.entries.splice(i, 1)[0].value.dispose()
    }
  }
}
