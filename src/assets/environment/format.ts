/** The format is told by the first bytes, never by the name. */
export function formatOf(bytes: Uint8Array): 'radiance' | 'exr' | 'picture' {
  const magic = String.fromCharCode(...bytes.subarray(0, 5))
  if (/^(\xef\xbb\xbf)?#\?/.test(magic)) return 'radiance'
  return magic.startsWith('v/1\x01') ? 'exr' : 'picture'
}
