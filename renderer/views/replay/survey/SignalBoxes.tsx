import type { Scale } from '../../../../plots/axis'

/** Drawn inside the spectrogram's chart. `y` takes audio frequencies. */
export const SignalBoxes = (_scales: { x: Scale; y: Scale }) => null
