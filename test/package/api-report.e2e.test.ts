import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { apiReport, REPORT_PATH } from '../../tools/api-report.ts'

test('the public API is the one in api-report.txt; if the change is meant, run `npm run api`', () => {
  expect(apiReport()).toBe(readFileSync(REPORT_PATH, 'utf8').replaceAll('\r\n', '\n'))
})
