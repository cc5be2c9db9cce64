/** The bytes in a `data:` URI. Unlike `fetch`, this needs no leave from the page's content security policy. */
export function bytesOfDataUri(uri: string): Uint8Array<ArrayBuffer> {
  const comma = uri.indexOf(',')
  const unescaped = uri
    .slice(comma + 1)
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
  const base64 = /;base64$/i.test(uri.slice(0, comma))
  // Newer browsers decode it themselves, many times faster.
  const { fromBase64 } = Uint8Array as { fromBase64?: (text: string) => Uint8Array<ArrayBuffer> }
  if (base64 && fromBase64) return fromBase64(unescaped)
  const text = base64 ? atob(unescaped) : unescaped
  const bytes = new Uint8Array(text.length)
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i)
  return bytes
}
