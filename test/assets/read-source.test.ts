import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { decodeJson, readSource, type LoadProgress } from '../../src/assets/read-source.ts'
import { LIMITS } from '../../src/base/limits.ts'

const payload = Uint8Array.from({ length: 300_000 }, (_, i) => i % 251)
let server: Server
let base: string

beforeAll(async () => {
  server = createServer((request, response) => {
    const path = decodeURIComponent(request.url.split('?')[0])
    const part = (length: number, then?: () => void) =>
      response.writeHead(200, { 'Content-Length': length }).write(payload.subarray(0, 1000), then)
    if (path === '/Mein Himmel é.HDR') response.writeHead(200, { 'Content-Length': payload.length }).end(payload)
    else if (path === '/moved') response.writeHead(302, { Location: '/zipped' }).end()
    else if (path === '/zipped')
      response
        .writeHead(200, { 'Content-Encoding': 'gzip', 'Content-Length': gzipSync(payload).length })
        .end(gzipSync(payload))
    else if (path === '/fallback.hdr') response.end('\ufeff<!-- app -->\r\n<!DOCTYPE html>\n<html></html>')
    else if (path === '/private.hdr') response.writeHead(403).end()
    else if (path === '/huge.hdr') part(LIMITS.bufferBytes + 1)
    else if (path === '/slow.hdr') part(5000)
    else if (path === '/broken.hdr') part(5000, () => setTimeout(() => response.destroy(), 20))
    else if (path === '/dropped.hdr') response.destroy()
    else response.writeHead(404).end()
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  base = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
})

afterAll(() => {
  server.closeAllConnections()
  server.close()
})

const same = (bytes: Uint8Array) => Buffer.compare(bytes, payload) === 0

describe('readSource', () => {
  test('reads every kind of source, and ends its progress at the total', async () => {
    const padded = new Uint8Array([9, 9, ...payload, 9])
    const address = `${base}/Mein Himmel é.HDR`
    for (const source of [
      address,
      new URL(address),
      `${base}/zipped`,
      new Blob([payload]),
      payload.buffer,
      new DataView(padded.buffer, 2, payload.length),
    ]) {
      const reports: LoadProgress[] = []
      expect(same((await readSource(source, { onProgress: (report) => reports.push(report) })).bytes)).toBe(true)
      expect(reports.at(-1)).toEqual({ loaded: payload.length, total: payload.length })
      expect(
        reports.every(
          ({ loaded, total }, i) => (total === 0 || loaded <= total) && loaded >= (reports[i - 1]?.loaded ?? 0),
        ),
      ).toBe(true)
    }
  })

  test('names a file as people wrote it, without its query, and gives the address after redirects', async () => {
    expect((await readSource(new URL(`${base}/Mein Himmel é.HDR?token=abc`))).name).toBe(`${base}/Mein Himmel é.HDR`)
    expect((await readSource(new File([payload], '空.hdr'))).name).toBe('空.hdr')
    expect((await readSource(`${base}/moved`)).url).toBe(`${base}/zipped`)
  })

  test.each([
    ['missing.hdr', /missing\.hdr: the file was not found \(HTTP 404\)/],
    ['private.hdr', /private\.hdr: the server refused it \(HTTP 403\)/],
    ['fallback.hdr', /fallback\.hdr: this is an HTML page/],
    ['huge.hdr', /huge\.hdr: the file is too large/],
    ['broken.hdr', /broken\.hdr: reading broke off after \d+ bytes/],
    ['dropped.hdr', /dropped\.hdr: the request failed/],
  ])('says what is wrong with %s', async (path, message) => {
    await expect(readSource(`${base}/${path}`)).rejects.toThrow(message)
  })

  test('refuses what is no source, and an empty file', async () => {
    await expect(readSource(undefined as never)).rejects.toThrow(
      'Expected a URL, a File, a Blob or bytes to load (got undefined)',
    )
    await expect(readSource(new File([], 'a.hdr'))).rejects.toThrow('a.hdr: the file is empty')
  })

  test('stops when aborted, before or during the load, and tells a timeout apart', async () => {
    await expect(readSource(payload, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' })
    const controller = new AbortController()
    const load = readSource(`${base}/slow.hdr`, { signal: controller.signal, onProgress: () => controller.abort() })
    await expect(load).rejects.toMatchObject({ name: 'AbortError', message: `${base}/slow.hdr: the load was aborted.` })
    await expect(readSource(`${base}/slow.hdr`, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
      name: 'TimeoutError',
    })
  })
})

describe('decodeJson', () => {
  test('reads UTF-8 and UTF-16 of either order, with or without a mark, with CRLF', () => {
    const encodings = [
      (text: string) => Buffer.from(text),
      (text: string) => Buffer.from(text, 'utf16le'),
      (text: string) => Buffer.from(text, 'utf16le').swap16(),
    ]
    fc.assert(
      fc.property(
        fc.string({ unit: 'grapheme' }),
        fc.constantFrom(...encodings),
        fc.constantFrom('', '\ufeff'),
        (value, encode, mark) => {
          const bytes = encode(mark + JSON.stringify({ value }, null, 2).replaceAll('\n', '\r\n'))
          expect(decodeJson({ name: 'a.json', bytes: new Uint8Array(bytes) })).toEqual({ value })
        },
      ),
      { seed: 1 },
    )
  })

  test('names the file that is not JSON', () => {
    expect(() => decodeJson({ name: 'a.json', bytes: new TextEncoder().encode('{"a":') })).toThrow(
      'a.json: this is not valid JSON',
    )
  })
})
