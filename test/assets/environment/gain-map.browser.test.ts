import { loadEnvironment } from 'relievo'
import { expect, test } from 'vitest'
import { unpacked } from '../../../src/assets/environment/packed-image.ts'
import { floatsOf } from '../../../src/assets/environment/rows.ts'

const ascii = (text) => [...new TextEncoder().encode(text)]
const segment = (marker, data) => [0xff, marker, (data.length + 2) >> 8, (data.length + 2) & 255, ...data]
const xmp = (attributes, elements = '') =>
  segment(
    0xe1,
    ascii(
      `http://ns.adobe.com/xap/1.0/\0<rdf:Description xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" ` +
        `hdrgm:Version="1.0" ${attributes}>${elements}</rdf:Description>`,
    ),
  )
const iso = (...words) =>
  segment(0xe2, [
    ...ascii('urn:iso:std:iso:ts:21496:-1\0'),
    ...[0, 0, 0, 0, 0x40],
    ...words.flatMap((word) => [word >> 24, word >> 16, word >> 8, word]),
  ])

/** A JPEG whose upper and lower halves are two greys. */
async function jpeg(width, [upper, lower], ...segments) {
  const canvas = new OffscreenCanvas(width, width / 2)
  const context = canvas.getContext('2d')
  for (const [level, top] of [
    [upper, 0],
    [lower, width / 4],
  ]) {
    context.fillStyle = `rgb(${level} ${level} ${level})`
    context.fillRect(0, top, width, width / 4)
  }
  const bytes = new Uint8Array(await (await canvas.convertToBlob({ type: 'image/jpeg', quality: 1 })).arrayBuffer())
  return [0xff, 0xd8, ...segments.flat(), ...bytes.subarray(2)]
}

async function read(...images) {
  const warnings = []
  const map = await loadEnvironment(Uint8Array.from(images.flat()), { onWarning: (text) => warnings.push(text) })
  const data = floatsOf(unpacked(map.picture))
  return { values: [...data.slice(0, 3), data.at(-1)], warnings }
}

const GREY = ((128 / 255 + 0.055) / 1.055) ** 2.4
const gained = (stops, offset = 0) => (GREY + offset) * 2 ** stops - offset
const base = async () => jpeg(64, [128, 128], segment(0xe1, await jpeg(16, [0, 0])), xmp(''))

test.each([
  ['XMP attributes', xmp('hdrgm:GainMapMax="5"'), [5, 5, 5, 1].map((stops) => gained(stops, 1 / 64))],
  [
    'XMP lists',
    xmp(
      'hdrgm:OffsetSDR="0" hdrgm:OffsetHDR="0" hdrgm:Gamma="2"',
      '<hdrgm:GainMapMax><rdf:Seq><rdf:li>2</rdf:li><rdf:li>3</rdf:li><rdf:li>4</rdf:li></rdf:Seq></hdrgm:GainMapMax>',
    ),
    [2, 3, 4, 4 * Math.sqrt(0.2)].map((stops) => gained(stops)),
  ],
  ['ISO 21496-1', iso(0, 1, 4, 1, -2, 2, 8, 2, 1, 1, 0, 1, 0, 1), [4, 4, 4, 0].map((stops) => gained(stops))],
])('a gain map of half the size, described by %s, brightens the picture', async (_, description, expected) => {
  const { values, warnings } = await read(await base(), await jpeg(32, [255, 51], description))
  values.forEach((value, i) => expect(value / expected[i]).toBeCloseTo(1, 1))
  expect(warnings).toEqual([])
})

test('a JPEG that has lost its gain map says so, and a plain one says nothing', async () => {
  expect((await read(await base())).warnings).toEqual([expect.stringContaining('its gain map is missing')])
  const plain = await read(await jpeg(64, [128, 128]))
  expect(plain.warnings).toEqual([])
  expect(plain.values[0]).toBeCloseTo(GREY, 2)
})
