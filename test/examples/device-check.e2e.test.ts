import { afterAll, beforeAll, expect, it } from 'vitest'
import { openSite, screenshot } from './site.ts'

const PATH = 'examples/device-check/'
let site: Awaited<ReturnType<typeof openSite>>

beforeAll(async () => void (site = await openSite()))
afterAll(() => site?.close())

async function reportOf(page) {
  await page.waitForSelector('#status[data-verdict]', { timeout: 150_000 })
  return page.inputValue('#report')
}

/** The page on a phone, with `fault` run before its scripts. */
async function visitWith(fault) {
  const { page } = await site.visit(PATH, { viewport: { width: 375, height: 1100 } })
  await page.addInitScript(fault)
  await page.reload()
  return page
}

it('passes a dozen checks, and copies its report', async () => {
  const permissions = ['clipboard-read', 'clipboard-write']
  const { page, faults } = await site.visit(PATH, { viewport: { width: 1400, height: 1750 }, permissions })
  const report = await reportOf(page)
  await screenshot(page, 'device-check')
  expect(report.match(/^pass /gm), report).toHaveLength(12)
  expect(report).toMatch(/^GPU: .*(SwiftShader|llvmpipe)/m)
  expect(await page.textContent('#status')).toBe('All 12 checks pass')
  await page.click('#copy')
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(report)
  expect(faults).toEqual([])
  await page.close()
})

it('names the one check that a device without multisampling fails, and fits a phone', async () => {
  const page = await visitWith(() => {
    const { renderbufferStorageMultisample: allocate } = WebGL2RenderingContext.prototype
    WebGL2RenderingContext.prototype.renderbufferStorageMultisample = function (target, _samples, ...rest) {
      allocate.call(this, target, 0, ...rest)
    }
  })
  const report = await reportOf(page)
  expect(report.match(/^FAIL +\S+/gm), report).toEqual(['FAIL  Anti-aliasing'])
  expect(await page.locator('article[data-verdict=fail] h3').allTextContents()).toEqual(['Anti-aliasing'])
  await page.check('#mark')
  await screenshot(page, 'device-check-phone')
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375)
  await page.close()
})

it('still gives a report when the context is lost for good', async () => {
  const page = await visitWith(() => {
    WebGL2RenderingContext.prototype.drawArrays = function () {
      this.getExtension('WEBGL_lose_context')?.loseContext()
    }
  })
  const report = await reportOf(page)
  expect(report).toMatch(/12 of 12 checks failed[^]*context is lost[^]*GPU: .*(SwiftShader|llvmpipe)/)
  await page.close()
})
