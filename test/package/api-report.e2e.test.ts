import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { emitDeclarations } from '../../tools/api/declarations.ts'
import { apiReport, REPORT_PATH, reportChanges } from '../../tools/api/report.ts'

test('the public API is the one in api-report.txt; if the change is meant, run `npm run api`', () => {
  expect(reportChanges(readFileSync(REPORT_PATH, 'utf8'), apiReport(emitDeclarations()))).toEqual([])
})
