import { dirname, relative, resolve, sep } from 'node:path'

const ROOT = resolve(import.meta.dirname, '..')
const ENTRY = /^src\/(index|renderer|passes)\.ts/
const OPTIONAL = /^src\/(gltf|overlay|measured)\//
const SHARED_SHADERS = ['common', 'mesh', 'shading']
const ENGINES = /^(three|n8ao|postprocessing|playcanvas|@babylonjs)\b/

/** Why `file` may not import `target`, if it may not. Both are paths from the root; a package is `package:<name>`. */
export function faultOf(file, target) {
  const [area, pass] = file.split('/')
  const [targetArea, targetPass] = target.split('/')
  if (!['src', 'systems', 'sample-game', 'examples'].includes(area)) return undefined
  if (target.startsWith('package:')) {
    if (ENGINES.test(target.slice(8))) return 'Other engines are for bench/ and test/ only.'
    const own = target.startsWith('package:relievo') && (area === 'systems' || (area === 'src' && !OPTIONAL.test(file)))
    return own ? 'The core does not import the entry points.' : undefined
  }
  if (area === 'sample-game' || area === 'examples') {
    return targetArea === area ? undefined : 'Games and examples import only the public entry points, by name.'
  }
  if (!['src', 'systems', 'shaders'].includes(targetArea)) return 'The package imports nothing from outside itself.'
  if (OPTIONAL.test(target) && !(area === 'src' && pass === targetPass))
    return 'Nothing imports an optional entry point.'
  if (ENTRY.test(target) && !ENTRY.test(file) && !OPTIONAL.test(file))
    return 'The core does not import the entry points.'
  if (area === 'src') {
    return targetArea === 'systems' && !ENTRY.test(file)
      ? 'In src/, only index.ts, renderer.ts and passes.ts import systems/.'
      : undefined
  }
  const foreign = targetArea !== 'src' && targetPass !== pass && !SHARED_SHADERS.includes(targetPass)
  return foreign ? 'One pass never imports another: they meet through the resources of the frame.' : undefined
}

/** Imports point one way: games and examples, entry points, systems, the rest of src/ and shaders/. */
export const importDirection = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, '/')
    const check = ({ source }) => {
      if (typeof source?.value !== 'string') return
      const local = source.value.startsWith('.')
      const target = local ? fromRoot(resolve(dirname(context.filename), source.value)) : `package:${source.value}`
      const message = faultOf(fromRoot(context.filename), target)
      if (message) context.report({ node: source, message })
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    }
  },
}
