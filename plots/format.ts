// Every command loads this file, so it imports no library: see docs/dependencies.md.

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

/** The decimals that tell apart two values this far apart. */
export const decimalsFor = (resolution: number): number =>
  Math.min(9, Math.max(0, Math.ceil(-Math.log10(resolution) - 1e-9)))

const briefUnit = (lengthS: number): [unitS: number, name: string] => (lengthS < 1e-4 ? [1e-6, 'µs'] : [1e-3, 'ms'])

/** A time within something `lengthS` long: as a clock, unless that would be mostly zeros. */
export function timeText(timeS: number, resolutionS: number, lengthS: number): string {
  if (lengthS >= 1) return clock(timeS, decimalsFor(resolutionS))
  const [unitS, name] = briefUnit(lengthS)
  return `${fixed(timeS / unitS, decimalsFor(resolutionS / unitS))}\u00a0${name}`
}

/** A window's length, or the like, in the unit that suits it. */
export function lengthText(lengthS: number): string {
  const [unitS, name] = lengthS < 0.1 ? briefUnit(lengthS) : [1, 's']
  return `${Number((lengthS / unitS).toPrecision(5))} ${name}`
}

export const durationText = (durationS: number): string =>
  durationS < 1 ? lengthText(durationS) : clock(durationS, durationS < 10 ? 3 : 0)

export const hertzUnit = (hz: number): [unitHz: number, name: string] =>
  hz < 1e3 ? [1, 'Hz'] : hz < 1e6 ? [1e3, 'kHz'] : [1e6, 'MHz']

export function rateText(rateHz: number): string {
  const [unitHz, name] = hertzUnit(rateHz)
  return `${Number((rateHz / unitHz).toPrecision(9))} ${name}`
}

export const limitsText = ([fromDeg, toDeg]: [number, number]): string => `${fromDeg} to ${toDeg}`
