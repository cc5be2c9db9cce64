import { describe, expect, test } from 'vitest'
import { preprocess } from './preprocess.ts'
import { crowdedArrays, derivativesAfterDiscard, regroupableSums } from './shader-checks.ts'
import { parseShader } from './shader.ts'

test('the preprocessor takes the live branches, expands macros and keeps the lines', () => {
  const source = `#version 300 es
#define TWICE(x) (2 * (x)) // a comment
#define N 3
#if defined(MISSING) || N < 2
no
#ifdef N
no
#else
no
#endif
#elif TWICE(N) == 6
TWICE(f(N, 1)) /* two
lines */ yes
#else
no
#endif
#undef N
N`
  const lines = preprocess(source).replaceAll(' ', '').split('\n')
  expect(lines.filter(Boolean)).toEqual(['#version300es', '(2*(f(3,1)))', 'yes', 'N'])
  expect(lines.indexOf('yes')).toBe(12)
})

/** Each case is the text before `main`, its body, and whether that is a fault. */
function checks(check, cases) {
  test.each(cases)('%s | %s | %s', (before, body, faulty) => {
    expect(check(parseShader(`${before}\nvoid main() { ${body} }`))).toHaveLength(faulty ? 1 : 0)
  })
}

describe('derivatives after discard', () => {
  const cut = 'float cut(float a) { if (a < 0.5) discard; return a; }'
  checks(derivativesAfterDiscard, [
    ['', 'if (a) discard; b = dFdx(c);', true],
    ['', 'b = dFdx(c); if (a) discard;', false],
    [cut, 'cut(a); b = texture(t, c);', true],
    [cut, 'cut(a); b = textureLod(t, c, 0.0) + textureGrad(t, c, d, e);', false],
    [cut, 'cut(texture(t, c).a);', false],
    [`${cut} float edge() { return fwidth(a); }`, 'edge(); cut(a); edge();', true],
    [`${cut} float edge() { return fwidth(a); }`, 'cut(a);', false],
    [cut, 'for (int i = 0; i < 2; i++) { b = dFdy(c); cut(a); }', true],
    ['', '\n#ifdef MASK\ndiscard;\n#endif\nb = dFdx(c);', false],
  ])
})

describe('large arrays in blocks', () => {
  checks(crowdedArrays, [
    ['uniform B { vec3 ahead; vec4 rows[200]; } b;', 'c = b.rows[i + 1];', true],
    ['const int N = 100; uniform B { vec4 rows[2 * N], last; };', 'c = rows[i];', true],
    ['uniform B { vec4 rows[200]; } b;', 'c = b.rows[i];', false],
    ['uniform B { vec3 ahead; vec4 rows[8]; } b;', 'c = b.rows[i];', false],
    ['uniform B { vec3 ahead; vec4 rows[200]; } b;', 'c = b.rows[3];', false],
  ])
})

describe('sums that fast math may regroup', () => {
  checks(regroupableSums, [
    ['', 'p = (a - originHigh) + (b.xyz - view.originLow.xyz);', true],
    ['', 'vec3 d = a - originHigh; p = f(d + (b - originLow));', true],
    ['', 'p = a - originHigh; p += b - originLow;', true],
    ['', 'p = max(a - originHigh, -1e30) + (b - originLow);', false],
    ['', 'p = a + originLow + originHigh;', false],
    ['', 'g = gap + 1e30 * (1.0 - hides);', true],
    ['const float FAR = 1e9;', 'g = min(gap + (1.0 - hides) * FAR, 2.0);', true],
    ['', 'g = hides > 0.0 ? gap : 1e30;', false],
    ['', 'g = gap + 2.0 * (1.0 - hides);', false],
  ])
})
