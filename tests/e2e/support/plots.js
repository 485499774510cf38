// Reads values off the plots as a person would: from the marks' positions against the axes' labels.

const pointsOf = (path) =>
  [...(path ?? '').matchAll(/[ML](-?[\d.]+),(-?[\d.]+)/g)].map((match) => [Number(match[1]), Number(match[2])])
const toNumber = (text) =>
  text
    .replace('−', '-')
    .split(':')
    .reduce((total, part) => 60 * total + Number(part), 0)

function axisReader(ticks) {
  const [[firstPixel, firstText], [nextPixel, nextText]] = ticks.slice(-2)
  return (pixel) =>
    toNumber(firstText) + ((pixel - firstPixel) * (toNumber(nextText) - toNumber(firstText))) / (nextPixel - firstPixel)
}

/** The y values along a series' line in the chart with this label. */
export async function plottedValues(page, label, series) {
  const { path, ticks } = await page.getByRole('img', { name: label, exact: true }).evaluate(
    (chart, name) => ({
      path: chart.querySelector(`[data-series${name ? `="${name}"` : ''}] .line`)?.getAttribute('d'),
      ticks: [...chart.querySelectorAll('.y-ticks text')].map((text) => [
        Number(text.getAttribute('y')),
        text.textContent,
      ]),
    }),
    series,
  )
  return pointsOf(path).map(([, y]) => axisReader(ticks)(y))
}

export async function plottedMean(page, label, series) {
  const values = await plottedValues(page, label, series)
  return values.reduce((sum, value) => sum + value, 0) / values.length
}

/** The directions of the marks that `selector` finds on the sky plot. A ring is drawn from its left edge. */
export async function skyMarks(page, selector = '.dots', ringRadius = 0) {
  const { path, radius } = await page.evaluate((marks) => {
    const horizon = document.querySelector('.horizon')
    return {
      path: horizon?.closest('.measured').querySelector(marks)?.getAttribute('d'),
      radius: Number(horizon?.getAttribute('r')),
    }
  }, selector)
  return pointsOf(path)
    .map(([x, y]) => [x + ringRadius, y])
    .map(([x, y]) => ({
      azimuthDeg: ((Math.atan2(x, -y) * 180) / Math.PI + 360) % 360,
      elevationDeg: 90 * (1 - Math.hypot(x, y) / radius),
    }))
}

export const cursorText = (page) => page.getByRole('timer', { name: 'Cursor' }).textContent()
export const timeTicks = (page) => page.locator('.stack .x-ticks text').allTextContents()

export async function readout(page) {
  const [azimuthDeg, elevationDeg] = (await page.locator('.readout dd').allTextContents()).map((text) =>
    Number.parseFloat(text),
  )
  return { azimuthDeg, elevationDeg }
}

/** Clicks, or drags, between places given as fractions of a chart's plotting area from its top left. */
export async function dragOver(page, label, from, to = from) {
  const area = await page.getByRole('img', { name: label, exact: true }).locator('rect[stroke]').boundingBox()
  const pixel = ([x, y]) => [area.x + x * area.width, area.y + y * area.height]
  await page.mouse.move(...pixel(from))
  await page.mouse.down()
  await page.mouse.move(...pixel(to), { steps: 5 })
  await page.mouse.up()
}
