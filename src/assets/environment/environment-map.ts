/** Radiance from every direction, as plain data. */
export interface EnvironmentMap {
  readonly kind: 'environment'
}
