// `npm run api` rewrites api-report.txt, and fails if the API breaks a program written against the last release.
// A test compares the report with the source, so no change to the public API is accidental.
import { writeFileSync } from 'node:fs'
import { emitDeclarations } from './api/declarations.ts'
import { breakingChanges } from './api/released.ts'
import { apiReport, REPORT_PATH } from './api/report.ts'

const declarations = emitDeclarations()
writeFileSync(REPORT_PATH, apiReport(declarations))
for (const change of breakingChanges(declarations)) {
  console.error(change)
  process.exitCode = 1
}
