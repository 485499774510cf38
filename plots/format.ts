/** With a true minus sign, and never a negative zero. */
export function fixed(value: number, decimals: number): string {
  const text = value.toFixed(decimals)
  return Number(text) === 0 ? text.replace('-', '') : text.replace('-', '−')
}

/** Seconds as m:ss or h:mm:ss. */
export function clock(seconds: number, decimals = 0): string {
  const total = Math.round(Math.max(0, seconds) * 10 ** decimals) / 10 ** decimals
  const hours = Math.floor(total / 3600)
  const minutes = String(Math.floor(total / 60) % 60)
  const rest = (total % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0')
  return hours ? `${hours}:${minutes.padStart(2, '0')}:${rest}` : `${minutes}:${rest}`
}

/** A value and its standard deviation, both to the decimals that the deviation justifies. */
export function withSd(value: number, sd: number | undefined, unit: string): string {
  if (sd === undefined) return `${fixed(value, 1)}${unit}`
  const decimals = Math.min(4, Math.max(0, 1 - Math.floor(Math.log10(sd))))
  return `${fixed(value, decimals)}${unit}\u00a0±\u00a0${fixed(sd, decimals)}${unit}`
}

export const utcText = (ms: number): string => new Date(Math.round(ms)).toISOString().slice(0, 19).replace('T', ' ')
