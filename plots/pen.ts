// Writing fractions is half the work of drawing a track, and there are few different ones. d3-path writes each anew.
const written = Array<string | undefined>(2 ** 15)
/** The sky's origin is its middle, so pixels can be negative. */
const LEAST_TENTHS = -(2 ** 13)

function pixelText(pixels: number): string {
  const tenths = Math.round(10 * pixels)
  const index = tenths - LEAST_TENTHS
  if (!(index >= 0 && index < written.length)) return String(tenths / 10)
  written[index] ??= String(tenths / 10)
  return written[index]
}

/** A context for d3's generators that writes straight lines as path data, to a tenth of a pixel. */
export class Pen {
  text = ''

  moveTo(x: number, y: number): void {
    this.text += `M${pixelText(x)},${pixelText(y)}`
  }

  lineTo(x: number, y: number): void {
    this.text += `L${pixelText(x)},${pixelText(y)}`
  }

  closePath(): void {
    this.text += 'Z'
  }
}
