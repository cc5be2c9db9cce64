import type { Pixels } from 'relievo'

/** The default export of `bench/<name>/suite.ts`. It runs in the page. */
export interface Suite {
  readonly title: string
  /** Whether it reads `/data/`. It is skipped where that folder is missing, as on the static site. */
  readonly needsData: boolean
  run(bench: Bench): Promise<void>
}

/** Cells by column name. Numbers are printed to three significant figures, and whole ones in full. */
export type Row = Record<string, string | number>

/** What a suite may ask of whoever runs it. */
export interface Bench {
  /** The name of the GPU or software rasteriser. */
  readonly device: string
  /** The value of `--name=value`, or of `?name=value` in the page, in the type of `fallback`. */
  option(name: string, fallback: number): number
  option(name: string, fallback: boolean): boolean
  option(name: string, fallback: string): string
  table(title: string, rows: readonly Row[]): void
  /** A paragraph of the report. */
  note(text: string): void
  /** Saves `bench/out/<suite>/<rasteriser>/<name>.png`. */
  picture(name: string, pixels: Pixels): Promise<void>
  /**
   * What `compute` gives, kept in `bench/out/cache/` for every suite and rasteriser until `--fresh` is passed.
   * The key must name all that the value depends on. The value is JSON, with typed arrays allowed at any depth.
   */
  cached<T>(key: string, compute: () => T | Promise<T>): Promise<T>
}

/** Where results go: to the terminal and the disk under `npm run bench`, or else to the page. */
export interface Host {
  print(markdown: string): void | Promise<void>
  savePicture(name: string, pngDataUrl: string): void | Promise<void>
  readCache(key: string): string | undefined | Promise<string | undefined>
  writeCache(key: string, text: string): void | Promise<void>
}
