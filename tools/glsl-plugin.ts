import { basename, dirname } from 'node:path'
import type { Plugin } from 'vite'

const INCLUDE = /^[ \t]*#include "(.+)"[ \t]*$/m

/**
 * Turns a `.glsl` file into a module whose default export is its text.
 *
 * `#include "../common/x.glsl"` becomes an import, so a bundle holds each file once however many shaders use it.
 * Every file gets an include guard. A build also drops comments and spacing.
 */
export function glsl(): Plugin {
  let compact = false
  return {
    name: 'relievo-glsl',
    configResolved(config): void {
      compact = config.command === 'build'
    },
    transform: {
      filter: { id: /\.glsl$/ },
      handler(source, id) {
        const guard = `H_${basename(dirname(id)).slice(0, 4)}_${basename(id, '.glsl')}`.replace(/\W/g, '_')
        const imports: string[] = []
        const parts = `#ifndef ${guard}\n#define ${guard}\n${source}\n#endif\n`.split(INCLUDE).map((part, index) => {
          if (index % 2 === 0) return JSON.stringify(compact ? squeeze(part) : part)
          imports.push(`import part${index} from ${JSON.stringify(part.startsWith('.') ? part : `./${part}`)}`)
          return `part${index}`
        })
        const text = `/* @__PURE__ */ ''.concat(${parts.join(', ')})`
        return { code: `${imports.join('\n')}\nexport default ${text}`, map: { mappings: '' } }
      },
    },
  }
}

/** Removes comments and needless white space. Preprocessor lines keep their own line and their spacing. */
export function squeeze(source: string): string {
  const pieces = source.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '').split(/^[ \t]*(#.*)$/m)
  const squeezed = pieces.map((piece, index) =>
    (index % 2 === 1
      ? piece
      : piece.replace(/\s+/g, ' ').replace(/ ?([^\w\s+-]) ?|(?<=\w) ([+-]) (?![+-])/g, '$1$2')
    ).trim(),
  )
  return `${squeezed.filter(Boolean).join('\n')}\n`
}
