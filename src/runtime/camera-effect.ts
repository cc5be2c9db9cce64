import type { Table } from '../components/store.ts'
import type { Context } from './system.ts'

/** Whether the camera being drawn has an effect's component, with values that can be used. Others are reported. */
export function cameraHas<Fields>({ frame, problems }: Context, table: Table<Fields>, effect: string): boolean {
  const { entity } = frame.camera
  if (!table.has(entity)) return false
  const fault = table.fault(entity)
  if (fault) problems.error(`${fault} The ${effect} is skipped.`)
  return !fault
}
