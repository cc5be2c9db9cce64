import { createServer } from 'node:http'
import { loadGltf } from 'relievo/gltf'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { encode, gridGlb, textured, triangle, TRIANGLE } from './files.ts'

const BIN = new Uint8Array(new Float32Array(TRIANGLE).buffer)
const positionsOf = (model) => [...model.nodes[0].geometry.positions]

function naming(uri) {
  const draft = triangle()
  draft.json.buffers[0].uri = uri
  return draft
}

describe('from a server', () => {
  const files = new Map()
  const requested = []
  let origin, onStall
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url)
    requested.push(path)
    if (path.endsWith('stalls.bin')) onStall(response.writeHead(200))
    else response.writeHead(files.has(path) ? 200 : 404).end(files.get(path))
  })
  beforeAll(async () => {
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
    origin = `http://127.0.0.1:${server.address().port}`
  })
  afterAll(() => server.close().closeAllConnections())

  function serve(draft, options) {
    files.set('/kit/A Model.GLTF', encode(draft.json))
    return loadGltf(`${origin}/kit/A Model.GLTF`, options)
  }

  test.each([
    ['my%20data%E2%9D%A4.bin', '/kit/my data❤.bin'],
    ['my data❤.bin', '/kit/my data❤.bin'],
    ['..\\bin\\100% #1.bin', '/bin/100% #1.bin'],
  ])('the uri %s finds its file', async (uri, path) => {
    files.set(path, BIN)
    expect(positionsOf(await serve(naming(uri)))).toEqual(TRIANGLE)
  })

  test('bytes find their files from baseUrl', async () => {
    files.set('/base/a.bin', BIN)
    expect(positionsOf(await loadGltf(encode(naming('a.bin').json), { baseUrl: `${origin}/base/` }))).toEqual(TRIANGLE)
  })

  test('a missing buffer or texture names both files', async () => {
    await expect(serve(naming('gone.bin'))).rejects.toThrow(
      "/kit/A Model.GLTF: the buffer 'gone.bin' could not be read: the file was not found (HTTP 404).",
    )
    await expect(serve(textured({ uri: 'gone.png' }))).rejects.toThrow(
      /A Model.GLTF: the texture 'gone.png'.*not found/,
    )
  })

  test('an HTML page in place of a buffer is named as one', async () => {
    files.set('/kit/page.bin', `<!DOCTYPE html><title>${'Not found '.repeat(9)}</title>`)
    await expect(serve(naming('page.bin'))).rejects.toThrow(/'page.bin' could not be read: this is an HTML page/)
  })

  test('nothing is fetched for a file that is over a limit, nor for an image that no texture shows', async () => {
    const draft = naming('huge.bin')
    draft.json.buffers[0].byteLength = 2 ** 31
    await expect(serve(draft)).rejects.toThrow('over the limit')
    await serve(triangle().with({ images: [{ uri: 'unused.png' }] }))
    expect(requested.filter((path) => /huge|unused/.test(path))).toEqual([])
  })

  test('progress never falls, and is complete once, at the end', async () => {
    files.set('/kit/big.bin', Buffer.concat([BIN, Buffer.alloc(500_000)]))
    const reports = []
    await serve(naming('big.bin'), { onProgress: (report) => reports.push(report) })
    const size = files.get('/kit/A Model.GLTF').length + 500_036
    expect(reports.length).toBeGreaterThan(1)
    expect(reports.filter(({ loaded, total }) => loaded === total)).toEqual([{ loaded: size, total: size }])
    expect(reports.map(({ loaded }) => loaded)).toEqual(reports.map(({ loaded }) => loaded).sort((a, b) => a - b))
  })

  test('an abort while a buffer is on its way rejects as an abort, and ends the request', async () => {
    const controller = new AbortController()
    const closed = new Promise((resolve) => {
      onStall = (response) => response.on('close', resolve).write('x', () => controller.abort())
    })
    await expect(serve(naming('stalls.bin'), { signal: controller.signal })).rejects.toMatchObject({
      name: 'AbortError',
      message: expect.stringContaining('A Model.GLTF: the load was aborted.'),
    })
    await closed
  })
})

describe('from dropped files', () => {
  const at = (path, bytes) => Object.assign(new File([bytes], path.split('/').at(-1)), { webkitRelativePath: path })

  test('a side file is found without its folder, in another case, and with its accents spelt apart', async () => {
    const files = [
      new File([BIN], 'CAFE\u0301.BIN'),
      naming('data/caf%C3%A9.bin').file('A.GLTF'),
      new File([], '._A.GLTF'),
    ]
    expect(positionsOf(await loadGltf(files))).toEqual(TRIANGLE)
  })

  test('folders tell files of one name apart', async () => {
    const model = at('kit/models/a.gltf', encode(naming('../high/a.bin').json))
    const files = [model, at('kit/low/a.bin', new Uint8Array(36)), at('kit/high/a.bin', BIN)]
    expect(positionsOf(await loadGltf(files))).toEqual(TRIANGLE)
  })

  test('what is missing or ambiguous is named', async () => {
    const [model, bin] = [naming('a.bin').file(), new File([BIN], 'a.bin')]
    await expect(loadGltf([model])).rejects.toThrow("model.gltf: the buffer 'a.bin' could not be read: it is not among")
    await expect(loadGltf([model, bin, bin])).rejects.toThrow('2 of the files given have that name')
    await expect(loadGltf([model, model])).rejects.toThrow('one .gltf or .glb, and there are 2')
    await expect(loadGltf([bin, bin])).rejects.toThrow('there is none')
  })
})

test.each([
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('JSON with %s is read', async (_, save) => {
  const { json } = triangle()
  json.nodes[0].name = 'Tür ❤'
  expect((await loadGltf(save(JSON.stringify(json, null, 2)))).nodes[0].name).toBe('Tür ❤')
})

test('JSON in a legacy code page loads with a warning that says so', async () => {
  const { json } = triangle()
  json.nodes[0].name = 'Tür'
  const warnings = []
  await loadGltf(Buffer.from(JSON.stringify(json), 'latin1'), { onWarning: (message) => warnings.push(message) })
  expect(warnings).toEqual([expect.stringContaining('not UTF-8')])
})

test('a .glb is read from an unaligned view, and the model does not keep to that memory', async () => {
  const glb = await gridGlb(2)
  const memory = new Uint8Array(glb.length + 1)
  memory.set(glb, 1)
  const model = await loadGltf(memory.subarray(1))
  memory.fill(0)
  expect(positionsOf(model)).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0])
})
