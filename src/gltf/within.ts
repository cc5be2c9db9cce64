import { messageOf } from '../base/describe.ts'

/** Runs `read`, and names `place` in whatever it throws. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read()
  } catch (error) {
    // The file's author never called the engine's constructors, so their names would not help.
    const problem = messageOf(error).replace(/^(createGeometry|createTexture|standardMaterial): /, '')
    throw new Error(`${place}: ${problem}`, { cause: error })
  }
}
