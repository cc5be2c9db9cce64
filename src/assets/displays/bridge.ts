import { describe, messageOf } from '../../base/describe.ts'
import { number, resolveFields, text } from '../../base/fields.ts'
import { readCalibration, type Calibration } from './calibration.ts'

export interface BridgeOptions {
  /** Where Looking Glass Bridge listens; `'http://localhost:33334'` by default. */
  address: string
  /** Which of the connected Looking Glass displays to ask for, from 0. */
  display: number
  /** Seconds to wait for the whole answer; 5 by default. */
  timeout: number
}

/** Bridge wraps each thing that it sends in one of these. */
type Wrapped<T> = { value?: T } | null | undefined
type Devices = Record<string, Wrapped<{ calibration?: Wrapped<unknown> }>>

const FALLBACK = "Start Bridge, or give loadCalibration the visual.json from the display's drive."

/** Asks Looking Glass Bridge, the maker's service on this computer, for a connected display's calibration. */
export async function requestCalibration(options: Partial<BridgeOptions> = {}): Promise<Calibration> {
  const schema = {
    address: text('http://localhost:33334'),
    display: number(0, { whole: true, min: 0 }),
    timeout: number(5, { above: 0, max: 3600 }),
  }
  const { address, display, timeout } = resolveFields<BridgeOptions>('requestCalibration', schema, options)
  if (!/^https?:\/\/[^/]/i.test(address))
    throw new Error(`requestCalibration: address must begin with http:// or https:// (got ${describe(address)}).`)
  const signal = AbortSignal.timeout(Math.ceil(1000 * timeout))

  const orchestration = await ask(address, 'enter_orchestration', { name: 'default' }, signal)
  if (typeof orchestration !== 'string') throw notBridge(address, 'it opened no session')
  const devices = (await ask(address, 'available_output_devices', { orchestration }, signal)) as Devices | undefined
  // Ordinary monitors are listed too, with an empty calibration.
  const found = Object.values(devices ?? {})
    .map((device) => device?.value?.calibration?.value)
    .filter((json): json is string => typeof json === 'string' && json.trim() !== '')
  if (display >= found.length) {
    const fault = found.length ? `display must be below ${found.length} (got ${display})` : 'no display is connected'
    throw new Error(`requestCalibration: Looking Glass Bridge answered, but ${fault}.`)
  }
  let parsed: unknown
  try {
    parsed = JSON.parse(found[display])
  } catch (cause) {
    throw new Error(`requestCalibration: the display's calibration is not JSON: ${messageOf(cause)}`, { cause })
  }
  return readCalibration('requestCalibration', parsed)
}

/** The value of the answer's payload. */
async function ask(address: string, method: string, body: object, signal: AbortSignal): Promise<unknown> {
  let response: Response
  let answer: string
  try {
    response = await fetch(`${address.replace(/\/+$/, '')}/${method}`, {
      method: 'PUT',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
      redirect: 'error',
      signal,
    })
    answer = await response.text()
  } catch (cause) {
    const fault = signal.aborted ? 'did not answer in time' : 'cannot be reached'
    throw new Error(`requestCalibration: Looking Glass Bridge ${fault} at ${address}. ${FALLBACK}`, { cause })
  }
  if (!response.ok) throw notBridge(address, `${method} gave status ${response.status}`)
  try {
    return (JSON.parse(answer) as { payload?: Wrapped<unknown> }).payload?.value
  } catch {
    throw notBridge(address, `${method} gave no JSON object`)
  }
}

function notBridge(address: string, fault: string): Error {
  return new Error(`requestCalibration: ${address} does not answer as Looking Glass Bridge does: ${fault}. ${FALLBACK}`)
}
