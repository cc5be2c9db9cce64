import { loadLut } from 'relievo'
import { expect, test } from 'vitest'
import { bytesOf, cubeRows, cubeText, seeded } from './cube-text.ts'

const load = (text) => loadLut(new File([text], 'look.cube'))
const ROWS = cubeRows(2)
const plain = (...header) => cubeText(['LUT_3D_SIZE 2', ...header], ROWS)

test('any table comes back the same, however it is spelled', async () => {
  const random = seeded(1)
  const pick = (...options) => options[Math.floor(random() * options.length)]
  for (let round = 0; round < 100; round++) {
    const [curves, cube] = pick([0, 2], [0, 4], [5, 0], [7, 3])
    const rows = Array.from({ length: curves + cube ** 3 }, () => [0, 0, 0].map(() => +(3 * random() - 1).toFixed(6)))
    const spell = (x) => pick(String(x), x.toFixed(6), x.toExponential().toUpperCase(), String(x).replace(/^0\./, '+.'))
    const header = [['TITLE', '"Night #2, été"'], curves && ['LUT_1D_SIZE', curves], cube && ['LUT_3D_SIZE', cube]]
    const lines = [...header.filter(Boolean).sort(() => random() - 0.5), ...rows.map((row) => row.map(spell))]
    const text = lines
      .flatMap((words) => [...pick([], [], [''], ['#LUT size 9']), pick('', ' ') + words.join(pick(' ', '\t', '  '))])
      .map((line) => line + pick('', ' ', ' # note'))
      .join(pick('\n', '\r\n', '\r'))
    const lut = await loadLut(pick(bytesOf(text), bytesOf(`\ufeff${text}\n`), Buffer.from(`\ufeff${text}`, 'utf16le')))
    expect([lut.title, lut.curves?.size ?? 0, lut.cube?.size ?? 0]).toEqual(['Night #2, été', curves, cube])
    expect([...(lut.curves?.values ?? []), ...(lut.cube?.values ?? [])]).toEqual(rows.flat().map(Math.fround))
  }
})

test('a damaged file gives a whole table or an error that names the file', async () => {
  const random = seeded(2)
  let refused = 0
  for (let round = 0; round < 300; round++) {
    const bytes = bytesOf(plain('DOMAIN_MIN 0 0 0', 'DOMAIN_MAX 1 1 1'))
    bytes[Math.floor(random() * bytes.length)] = 128 * random()
    const result = await load(bytes).catch((error) => (refused++, error))
    if (result instanceof Error) expect(result.message).toMatch(/^look\.cube: /)
    else expect(result.cube.values.filter(Number.isFinite).length).toBe(24)
  }
  expect(refused).toBeGreaterThan(150)
})

test('each form of the input range is read', async () => {
  const adobe = await load(plain('DOMAIN_MIN 0 -1 0', 'DOMAIN_MAX 1 2 3'))
  expect(adobe.cube).toMatchObject({ min: [0, -1, 0], max: [1, 2, 3] })
  const header = ['LUT_1D_SIZE 2', 'LUT_1D_INPUT_RANGE 0 4', 'LUT_3D_SIZE 2', 'LUT_3D_INPUT_RANGE -1 2']
  const shaped = await load(cubeText(header, [[0, 0, 0], [1, 1, 1], ...ROWS]))
  expect([shaped.curves.max, shaped.cube.min]).toEqual([
    [4, 4, 4],
    [-1, -1, -1],
  ])
  // Video range in and out is the identity again.
  const { cube } = await load(plain('LUT_IN_VIDEO_RANGE', 'LUT_OUT_VIDEO_RANGE'))
  expect(cube.min[0]).toBeCloseTo(-64 / 876)
  expect(cube.values[0]).toBeCloseTo(cube.min[0])
  expect(cube.values[23]).toBeCloseTo(cube.max[2])
})

test.each([
  [cubeText(['LUT_3D_SIZE 2'], ROWS.slice(1)), 'line 8: the table ends after 7 of its 8 rows.'],
  [`${plain()}\n1 1 1`, 'line 10: the table goes on past the 8 rows'],
  [plain('0,5 0,5 0,5'), "line 2: '0,5' is not a finite number. Write decimals with a point"],
  [plain('nan 0 0'), "line 2: 'nan' is not a finite number."],
  [plain('0 0'), 'line 2: a row needs 3 numbers (got 2).'],
  [plain('', 'GAMMA 2'), "line 3: 'GAMMA' is not a keyword"],
  [plain('LUT_3D_SIZE 3'), 'line 2: LUT_3D_SIZE was given another value on line 1.'],
  [plain('DOMAIN_MAX 1 0 1'), 'line 2: the input must end above its start'],
  [plain('DOMAIN_MAX 2 2 2', 'LUT_3D_INPUT_RANGE 0 1'), 'line 2: the domain differs from the input range on line 3.'],
  ['LUT_3D_SIZE 9999', 'line 1: LUT_3D_SIZE must be a whole number from 2 to 256 (got 9999).'],
  ['0 0 0', 'line 1: LUT_3D_SIZE or LUT_1D_SIZE must come before the table.'],
  ['# empty', 'this is not a .cube table'],
  ['PNG\0\0', 'this is a binary file'],
])('a fault is named with its line (%#)', async (text, message) => {
  await expect(load(text)).rejects.toThrow(`look.cube: ${message}`)
})
