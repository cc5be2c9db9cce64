import { createReadStream, readdirSync, statSync } from 'node:fs'
import { resolve, sep } from 'node:path'
import type { Plugin } from 'vite'

/** The folder of real models, skies and captures that the data tests and benchmarks read in place. */
export const DATA_FOLDER = resolve(process.env.RELIEVO_DATA ?? resolve(import.meta.dirname, '../../shared/data'))

/** Serves the data folder at `/data/`. A folder answers with the paths of all that is below it, as JSON. */
export function realData(): Plugin {
  return {
    name: 'relievo-data',
    configureServer(server): void {
      server.middlewares.use('/data', (request, response) => {
        const path = resolve(DATA_FOLDER, `.${decodeURIComponent(new URL(request.url ?? '/', 'file:').pathname)}`)
        const file = `${path}${sep}`.startsWith(DATA_FOLDER + sep) && statSync(path, { throwIfNoEntry: false })
        if (!file) response.writeHead(404).end()
        else if (file.isDirectory()) response.end(JSON.stringify(readdirSync(path, { recursive: true }).sort()))
        else createReadStream(path).pipe(response.writeHead(200, { 'Content-Length': file.size }))
      })
    },
  }
}
