// Renders resources/icon.svg to the PNG from which electron-builder makes each system's icon. Needs Chromium.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { chromium } from 'playwright-core'

const resource = (name) => fileURLToPath(new URL(`../resources/${name}`, import.meta.url))

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
})
const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } })
await page.setContent(`<body style="margin: 0">${readFileSync(resource('icon.svg'), 'utf8')}`)
await page.screenshot({ path: resource('icon.png'), omitBackground: true })
await browser.close()
