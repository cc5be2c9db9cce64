import type { Row, Suite } from '../harness/index.ts'
import { measureAccuracy } from './accuracy.ts'
import { measureFrames, measureMemory, measureSettling } from './speed.ts'

export default {
  title: 'Global illumination',
  needsData: true,
  async run(bench) {
    const rowsFor = async (
      option: string,
      fallback: string,
      measure: (name: string) => Promise<Row[]>,
    ): Promise<Row[]> => {
      const rows: Row[] = []
      for (const name of bench.option(option, fallback).split(','))
        if (name !== 'none') rows.push(...(await measure(name)))
      return rows
    }
    const report = (title: string, rows: Row[]): void => void (rows.length > 0 && bench.table(title, rows))

    const all = 'room,two-rooms,arcade,dungeon,gallery,cottage,underpass,loft,shed'
    const errors = await rowsFor('accuracy', all, (name) => measureAccuracy(bench, name))
    report('Error against Cycles, in 8-bit levels', errors)
    const raced = errors.filter(
      (row) => 'three.js' in row && /^(room|two-rooms|arcade|dungeon),/.test(String(row.view)),
    )
    const logs = raced.map((row) => Math.log(Number(row.Relievo) / Number(row['three.js'])))
    if (logs.length > 0) {
      const ratio = Math.exp(logs.reduce((sum, x) => sum + x) / logs.length)
      bench.note(`Over ${logs.length} views, the geometric mean is ${ratio.toFixed(2)} of three.js's.`)
    }
    report(
      'A settled 640 × 360 frame',
      await rowsFor('frames', 'room,arcade,dungeon,gallery', (name) => measureFrames(bench, name)),
    )
    report(
      'Time to settle, while frames are drawn',
      await rowsFor('settling', 'room,arcade', (name) => measureSettling(bench, name)),
    )
    report('Memory that it adds, in MB', await rowsFor('memory', '1,10', (copies) => measureMemory(Number(copies))))
  },
} satisfies Suite
