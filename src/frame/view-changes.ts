/** How passes of the 'view' stage tell a camera that keeps its views from frame to frame to finish them again. */
export interface ViewChanges {
  /** Add 1, before the camera's last system, whenever the pass would draw anything other than it last did. */
  revision: number
}

/** For `context.shared`. */
export function createViewChanges(): ViewChanges {
  return { revision: 0 }
}
