import { createServer } from 'node:http'
import { requestCalibration } from 'relievo'
import { afterEach, describe, expect, it } from 'vitest'
import { CELLS, visualJson } from './samples.ts'

const servers = []
afterEach(() => servers.splice(0).forEach((server) => (server.closeAllConnections(), server.close())))

/** A server of this test's own. Returns its address. */
async function standIn(answer) {
  const server = createServer(async (request, response) => {
    const body = JSON.parse(Buffer.concat(await request.toArray()).toString())
    answer(`${request.method} ${request.url}`, body, response)
  })
  servers.push(server)
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  return `http://127.0.0.1:${server.address().port}`
}

const bridge = (...calibrations) =>
  standIn((call, body, response) => {
    const send = (value) => response.end(JSON.stringify({ payload: { value } }))
    if (call === 'PUT /enter_orchestration') return send('token')
    if (call !== 'PUT /available_output_devices' || body.orchestration !== 'token') return response.writeHead(400).end()
    send({ ...calibrations.map((value) => ({ value: { calibration: { value } } })) })
  })

describe('requestCalibration', () => {
  it('gives a display with its cells, and passes over ordinary monitors', async () => {
    const celled = visualJson({ serial: 'LKG-J00000', subpixelCells: CELLS, CellPatternMode: 2, pitch: 60 })
    const address = await bridge('', JSON.stringify(visualJson()), JSON.stringify(celled))
    expect(await requestCalibration({ address })).toMatchObject({ pitch: 51.3, subpixelCells: [] })
    const second = await requestCalibration({ address: `${address}/`, display: 1 })
    expect(second).toMatchObject({ serial: 'LKG-J00000', pitch: 60, subpixelCells: CELLS, CellPatternMode: 2 })
    await expect(requestCalibration({ address, display: 2 })).rejects.toThrow('display must be below 2')
  })

  it('says why it has none', async () => {
    const fails = async (address, timeout = 5) =>
      expect(requestCalibration({ address: await address, timeout })).rejects
    await (await fails(bridge(''))).toThrow('no display is connected')
    await (await fails(bridge('{'))).toThrow('not JSON')
    await (await fails(bridge('{}'))).toThrow('has no pitch')
    await (await fails(standIn((_, __, response) => response.end('<html>')))).toThrow('does not answer as')
    await (await fails(standIn((_, __, response) => response.writeHead(404).end()))).toThrow('status 404')
    await (await fails(standIn((_, __, response) => response.destroy()))).toThrow(/cannot be reached.*Start Bridge/)
    await (
      await fails(
        standIn(() => {}),
        0.05,
      )
    ).toThrow('did not answer in time')
    await (await fails('bridge')).toThrow('address must begin with')
  })
})
