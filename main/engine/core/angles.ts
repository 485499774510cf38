export const TURN = 2 * Math.PI

export const toRadians = (degrees: number): number => (degrees * Math.PI) / 180
export const toDegrees = (radians: number): number => (radians * 180) / Math.PI

/** The equivalent value nearest zero. */
export const wrap = (value: number, period = TURN): number => value - period * Math.round(value / period)

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value))
