/** A number as people type it, with a decimal point or comma. NaN for anything else. */
export function parseNumber(text: string): number {
  const plain = text.trim().replace('−', '-').replace(',', '.')
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN
}

/** Rounded to `decimals`, without trailing zeros. Unknown values are empty. */
export const formatNumber = (value: number | undefined, decimals: number): string =>
  value === undefined || !Number.isFinite(value) ? '' : String(Number(value.toFixed(decimals)))

/** As `formatNumber`, but never rounded up to 360. */
export const formatAzimuth = (degrees: number | undefined, decimals: number): string =>
  formatNumber(degrees, decimals).replace(/^360$/, '0')
