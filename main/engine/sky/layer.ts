/** The electron density against height, over that at the peak. `z` is the height above the peak, in scale heights. */
const SHAPES = {
  /** Chapman's α layer, which the F region is much like. */
  chapman: (z: number): number => Math.exp(0.5 * (1 - z - Math.exp(-z))),
  /** As steep above as below, with the same content. */
  gaussian: (z: number): number => Math.exp(-((z / 2.33) ** 2)),
  parabolic: (z: number): number => Math.max(0, 1 - (z / 3.1) ** 2),
}

export type LayerShape = keyof typeof SHAPES
export const LAYER_SHAPES = Object.keys(SHAPES) as LayerShape[]

/** An ionosphere that depends on height alone. */
export interface Layer {
  /** The plasma frequency at the peak, foF2. 0 is a vacuum. */
  criticalHz: number
  peakM: number
  scaleM: number
  /** Chapman's, if absent. */
  shape?: LayerShape
}

/** The F layer's usual height and thickness at middle latitudes. */
export const usualLayer = (criticalHz: number): Layer => ({ criticalHz, peakM: 300e3, scaleM: 60e3 })

export const plasmaHz2 = ({ criticalHz, peakM, scaleM, shape = 'chapman' }: Layer, heightM: number): number =>
  criticalHz ** 2 * SHAPES[shape]((heightM - peakM) / scaleM)

/** The square of the plasma frequency for one electron in a cubic metre: e² / 4π²ε₀m. */
const HZ2_PER_DENSITY = 80.616
const STEPS = 200

/** The heights between which a layer holds anything, below a top. */
export function extentOf({ peakM, scaleM, shape = 'chapman' }: Layer, topM: number): [lowM: number, highM: number] {
  const [below, above] = { chapman: [3.5, 30], gaussian: [9, 9], parabolic: [3.1, 3.1] }[shape]
  // Below 50 km there are too few free electrons to matter.
  const lowM = Math.max(50e3, peakM - below * scaleM)
  return [lowM, Math.max(lowM, Math.min(topM, peakM + above * scaleM))]
}

/** The vertical electron content below a height, in units of 10¹⁶ a square metre. */
export function contentTecu(layer: Layer, topM: number): number {
  const [lowM, highM] = extentOf(layer, topM)
  const stepM = (highM - lowM) / STEPS
  let total = 0
  for (let k = 0.5; k < STEPS; k++) total += plasmaHz2(layer, lowM + k * stepM)
  return (total * stepM) / HZ2_PER_DENSITY / 1e16
}
