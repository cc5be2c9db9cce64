/** How the views of a multiview camera reach the screen, as plain data. */
export interface Display {
  readonly kind: 'display'
}
