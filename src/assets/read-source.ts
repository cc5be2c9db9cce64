import { describe } from '../base/describe.ts'
import { LIMITS } from '../base/limits.ts'
import { pauses } from '../base/pauses.ts'

/** A file: its address, a `File` or `Blob`, or its bytes. */
export type Source = string | URL | Blob | ArrayBuffer | ArrayBufferView

export interface LoadProgress {
  /** Bytes received so far. */
  loaded: number
  /** Bytes expected, or 0 while that is not known. The last report has `loaded` equal to `total`. */
  total: number
}

export interface LoadOptions {
  /** Stops the load. The promise then rejects with an error whose `name` is `'AbortError'`. */
  signal?: AbortSignal
  onProgress?: (progress: LoadProgress) => void
}

export interface SourceFile {
  /** What to call the file in a message. */
  name: string
  /** A view of the caller's own memory if the source was bytes, so never write to it. */
  bytes: Uint8Array<ArrayBuffer>
  /** The absolute address that it came from, after redirects. */
  url?: string
}

/** The bytes of `source`. Every error begins with the file's name. */
export async function readSource(source: Source, options: LoadOptions = {}): Promise<SourceFile> {
  const name = nameOf(source)
  throwIfAborted(name, options.signal)
  let file: SourceFile
  try {
    file = await read(name, source, options)
  } finally {
    // Whatever an abort made fetch or the stream throw, the abort is the cause to report.
    throwIfAborted(name, options.signal)
  }
  const { length } = file.bytes
  if (length === 0) throw fileError(name, 'the file is empty.')
  if (isHtml(file.bytes)) {
    throw fileError(name, 'this is an HTML page. Many servers send one in place of a missing file: check the path.')
  }
  options.onProgress?.({ loaded: length, total: length })
  return file
}

/** An error about a file. `problem` is a sentence that starts in lower case. */
export function fileError(name: string, problem: string, cause?: unknown): Error {
  return new Error(`${name}: ${problem}`, cause === undefined ? undefined : { cause })
}

/** For loaders to call between their slow steps. A timeout keeps its name, `'TimeoutError'`. */
export function throwIfAborted(name: string, signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return
  const timedOut = (signal.reason as Error | undefined)?.name === 'TimeoutError'
  const error = fileError(name, timedOut ? 'the load timed out.' : 'the load was aborted.', signal.reason)
  error.name = timedOut ? 'TimeoutError' : 'AbortError'
  throw error
}

/** What to call `source` in a message. */
export function nameOf(source: Source): string {
  if (typeof source === 'string' || source instanceof URL) {
    const address = String(source)
    if (address.startsWith('data:')) return 'the data URL'
    // A query may hold an access token, which should not end up in a log.
    const path = address.replace(/[?#].*/s, '') || describe(address)
    try {
      return decodeURI(path)
    } catch {
      return path
    }
  }
  return (source instanceof Blob && (source as File).name) || 'the given data'
}

/** Text in UTF-8 or UTF-16 of either byte order, with or without a byte-order mark, which is dropped. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0)
  return new TextDecoder(little ? 'utf-16le' : big ? 'utf-16be' : 'utf-8').decode(bytes)
}

/** The JSON in a file, in any encoding that `decodeText` takes. */
export function decodeJson({ name, bytes }: Pick<SourceFile, 'name' | 'bytes'>): unknown {
  try {
    return JSON.parse(decodeText(bytes))
  } catch (error) {
    throw fileError(name, `this is not valid JSON (${(error as Error).message}).`, error)
  }
}

async function read(name: string, source: Source, options: LoadOptions): Promise<SourceFile> {
  if (typeof source === 'string' || source instanceof URL) {
    const response = await request(name, source, options.signal)
    // With a content encoding, the header counts the compressed bytes and the stream the plain ones.
    const total = response.headers.has('content-encoding') ? 0 : Number(response.headers.get('content-length')) || 0
    const bytes = response.body ? await drain(name, response.body, total, options) : new Uint8Array()
    return { name, bytes, url: response.url || undefined }
  }
  if (source instanceof Blob) return { name, bytes: await drain(name, source.stream(), source.size, options) }
  if (typeof (source as ArrayBuffer | undefined)?.byteLength !== 'number') {
    throw new Error(`Expected a URL, a File, a Blob or bytes to load (got ${describe(source)}).`)
  }
  checkSize(name, source.byteLength)
  if (!ArrayBuffer.isView(source)) return { name, bytes: new Uint8Array(source) }
  return { name, bytes: new Uint8Array(source.buffer as ArrayBuffer, source.byteOffset, source.byteLength) }
}

async function request(name: string, url: string | URL, signal: AbortSignal | undefined): Promise<Response> {
  let response: Response
  try {
    response = await fetch(url, { signal })
  } catch (error) {
    const hint = "Check the address, the connection, and the server's CORS headers if it is on another origin."
    throw fileError(name, `the request failed (${(error as Error).message}). ${hint}`, error)
  }
  if (response.ok) return response
  response.body?.cancel().catch(() => {})
  const missing = response.status === 404 || response.status === 410
  throw fileError(name, `${missing ? 'the file was not found' : 'the server refused it'} (HTTP ${response.status}).`)
}

async function drain(
  name: string,
  stream: ReadableStream<Uint8Array>,
  total: number,
  { signal, onProgress }: LoadOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const reader = stream.getReader()
  // Each chunk is copied as it comes: joining a large file's at the end would stall the page.
  let bytes = new Uint8Array()
  let loaded = 0
  const pause = pauses()
  const broken = (error: Error): never => {
    throw fileError(name, `reading broke off after ${loaded} bytes (${error.message}).`, error)
  }
  try {
    checkSize(name, total)
    for (;;) {
      // Chunks that have already arrived would all be read in one task.
      await pause()
      const { done, value } = await reader.read().catch(broken)
      throwIfAborted(name, signal)
      if (done) break
      checkSize(name, loaded + value.length)
      if (loaded + value.length > bytes.length) {
        const larger = new Uint8Array(Math.max(loaded + value.length, total, Math.min(2 * loaded, LIMITS.bufferBytes)))
        larger.set(bytes)
        bytes = larger
      }
      bytes.set(value, loaded)
      loaded += value.length
      if (loaded !== total) onProgress?.({ loaded, total: loaded < total ? total : 0 })
    }
  } finally {
    reader.cancel().catch(() => {})
  }
  return loaded === bytes.length ? bytes : bytes.slice(0, loaded)
}

function checkSize(name: string, length: number): void {
  if (length > LIMITS.bufferBytes) {
    throw fileError(name, `the file is too large (${length} bytes; the limit is ${LIMITS.bufferBytes}).`)
  }
}

function isHtml(bytes: Uint8Array): boolean {
  const opening = decodeText(bytes.slice(0, 1024)).replace(/<!--.*?-->|<\?xml.*?>/gs, '')
  return /^\s*<(!doctype\s+html|html|head|body|meta|title|script|h1)[\s>]/i.test(opening)
}
