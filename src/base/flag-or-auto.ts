import type { Field } from './fields.ts'

/** A switch that is decided from other settings unless it is given. */
export const flagOrAuto: Field<boolean | 'auto'> = {
  initial: 'auto',
  expected: "true, false or 'auto'",
  accepts: (value) => value === 'auto' || typeof value === 'boolean',
}
