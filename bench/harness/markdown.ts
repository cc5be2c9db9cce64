import type { Row } from './types.ts'

/** A table with a column for every name that any row has, padded so that it also reads well as plain text. */
export function markdownTable(rows: readonly Row[]): string {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))]
  const lines = [names, ...rows.map((row) => names.map((name) => formatCell(row[name] ?? '')))]
  const widths = names.map((_, column) => Math.max(3, ...lines.map((line) => line[column].length)))
  const rule = widths.map((width) => '-'.repeat(width))
  return [lines[0], rule, ...lines.slice(1)]
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n')
}

export function formatCell(value: string | number): string {
  if (typeof value === 'string') return value.replaceAll('|', '\\|')
  const whole = Number.isInteger(value) || Math.abs(value) >= 100
  return whole ? Math.round(value).toLocaleString('en-US') : value.toPrecision(3)
}
