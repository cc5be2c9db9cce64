import { messageOf } from './describe.ts'

/** Work that can be done on any thread. Its input and output must survive `structuredClone`. */
export type Job<Input, Output> = (input: Input) => Output | Promise<Output>

/** Runs a job. The buffers in `transfer` are moved to the worker instead of copied, and cannot be used afterwards. */
export interface BackgroundJob<Input, Output> {
  (input: Input, transfer?: Transferable[]): Promise<Output>
  /** Ends the worker once it has answered every call. A later call starts another. */
  release(): void
}

export interface JobSources<Input, Output> {
  /** `() => import('./x.worker.ts?worker&inline')`. The worker's code is then a string, so there is no file to serve. */
  worker: () => Promise<{ default: new () => Worker }>
  /** The same job for this thread. It is fetched only where no worker can start, as in Node or under a strict CSP. */
  local: () => Promise<Job<Input, Output>>
  /** The worker keeps state between calls, so it lives until `release`. By default an idle one soon ends. */
  stateful?: boolean
}

type Reply<Output> = { id: number; output: Output } | { id: number; error: Error }

/** Long enough to serve the files of one level, which arrive one after another. */
const IDLE_MS = 5000

/** A job that runs in a worker, which starts on first use. The worker's module calls `serve`. */
export function backgroundJob<Input, Output>(sources: JobSources<Input, Output>): BackgroundJob<Input, Output> {
  const waiting = new Map<number, (reply: Reply<Output>) => void>()
  let started: Promise<Worker | null> | undefined
  let timer: ReturnType<typeof setTimeout> | undefined
  let released = false
  let running = 0
  let calls = 0

  function end(): void {
    void started?.then((worker) => worker?.terminate())
    started = undefined
  }

  async function start(): Promise<Worker | null> {
    const worker = await startWorker(sources.worker)
    worker?.addEventListener('message', ({ data }: MessageEvent<Reply<Output>>) => waiting.get(data.id)?.(data))
    worker?.addEventListener('error', (event) => {
      event.preventDefault()
      end()
      for (const [id, answer] of waiting) answer({ id, error: new Error(`its worker stopped (${event.message}).`) })
    })
    return worker
  }

  async function run(input: Input, transfer: Transferable[] = []): Promise<Output> {
    const id = calls++
    running++
    released = false
    clearTimeout(timer)
    let worker: Worker | null = null
    try {
      const thread = (worker = await (started ??= start()))
      if (!thread) return await (await sources.local())(input)
      const reply = await new Promise<Reply<Output>>((resolve) => {
        waiting.set(id, resolve)
        thread.postMessage({ id, input }, transfer)
      })
      if ('error' in reply) throw reply.error
      return reply.output
    } finally {
      waiting.delete(id)
      if (--running === 0 && worker) {
        if (released) end()
        else if (!sources.stateful) timer = setTimeout(end, IDLE_MS)
      }
    }
  }

  return Object.assign(run, {
    release(): void {
      released = true
      if (running === 0) end()
    },
  })
}

/** A worker that has said that it is ready, or null. A browser reports a refused one only later, by an event. */
async function startWorker(load: () => Promise<{ default: new () => Worker }>): Promise<Worker | null> {
  if (typeof Worker !== 'function') return null
  try {
    const worker = new (await load()).default()
    return await new Promise((resolve) => {
      worker.onmessage = (): void => resolve(Object.assign(worker, { onmessage: null, onerror: null }))
      worker.onerror = (event): void => {
        event.preventDefault()
        worker.terminate()
        resolve(null)
      }
    })
  } catch {
    return null
  }
}

/** Answers `backgroundJob`'s calls, in a worker. Typed arrays in an output are moved, so the job must not keep them. */
export function serve<Input, Output>(job: Job<Input, Output>): void {
  const answer = async ({ id, input }: { id: number; input: Input }): Promise<void> => {
    try {
      const output = await job(input)
      postMessage({ id, output }, { transfer: [...buffersIn(output, new Set())] })
    } catch (error) {
      postMessage({ id, error: error instanceof Error ? error : new Error(messageOf(error)) })
    }
  }
  addEventListener('message', ({ data }: MessageEvent<{ id: number; input: Input }>) => void answer(data))
  postMessage('ready')
}

function buffersIn(value: unknown, found: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer)
  else if (typeof value === 'object' && value) for (const part of Object.values(value)) buffersIn(part, found)
  return found
}
