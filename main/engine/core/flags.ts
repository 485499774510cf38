/** Every caution a row can carry. One that `doubts` the bearing makes the row ambiguous. */
export const FLAGS = {
  clipped: { doubts: false, meaning: 'The converter reached full scale. Lower the gain.' },
  'bad-samples': { doubts: false, meaning: 'Some samples were not numbers and were taken as zero.' },
  'dead-channel': { doubts: false, meaning: 'An element shows no signal and was left out.' },
  horizon: { doubts: false, meaning: 'The phases point beyond the horizon, so the direction is held on it.' },
  'below-horizon': { doubts: false, meaning: 'The best fit lies below the horizon.' },
  'short-window': { doubts: false, meaning: 'The end of the capture cut this window short.' },
  gap: { doubts: false, meaning: 'Samples were lost here. Any bearing is from one side of the gap.' },
  'other-source': { doubts: false, meaning: 'Another source is there too. Ask for more sources to see it.' },
  echo: {
    doubts: false,
    meaning: 'A second, coherent wave is likely, such as a reflection. The error bars allow for it.',
  },
  moving: { doubts: false, meaning: 'The source moves. This is its mean direction, and the error bars span its path.' },
  'noise-nearby': {
    doubts: false,
    meaning: "A local noise comes from near the source's direction, and cannot be nulled cleanly.",
  },
  'poor-fit': {
    doubts: false,
    meaning: 'The phases fit a plane wave worse than noise explains, so the error bars are widened.',
  },
  uncalibrated: {
    doubts: false,
    meaning: 'The station is not calibrated. Unequal cables would move the bearing, and the error bars leave that out.',
  },
  'other-carrier': {
    doubts: false,
    meaning:
      'The station was calibrated at one other frequency, so a delay may be whole periods out, and the bearing far off.',
  },
  wiring: { doubts: true, meaning: 'A fault in the wiring explains the phases far better. The warning names it.' },
  'no-plane-wave': {
    doubts: true,
    meaning: 'No plane wave fits these phases. Suspect multipath, the calibration or swapped cables.',
  },
  'rival-lobe': { doubts: true, meaning: 'Another direction fits about as well.' },
  cone: { doubts: true, meaning: 'The working elements lie on a line, which fixes only a cone around it.' },
  imprecise: { doubts: true, meaning: 'The working elements span too little to fix a direction at this strength.' },
  miscounted: { doubts: true, meaning: 'Noise added or hid zero crossings, so they were paired wrongly.' },
  interference: { doubts: true, meaning: 'A steady carrier lies too close to the beacon to separate them.' },
  image: { doubts: true, meaning: 'The signal may have folded over from the other side, which reverses its azimuth.' },
  harmonic: { doubts: true, meaning: 'Clipping made a harmonic that folds onto the tone. Lower the gain.' },
  'more-sources': { doubts: true, meaning: 'This method cannot part the sources here. Use maximum likelihood.' },
  'outside-sector': { doubts: true, meaning: 'The only source lies outside the azimuths and elevations searched.' },
  'common-mode': {
    doubts: true,
    meaning: 'The same noise is on every input at once, as from a shared ground or supply.',
  },
  'not-a-tone': { doubts: true, meaning: 'This method needs a tone, and the signal is not one.' },
  elliptical: { doubts: true, meaning: 'The crossed loops trace a fat ellipse, as a sky wave makes them do.' },
  'off-peak': { doubts: true, meaning: "A script's own estimator answered far from the direction that fits best." },
  'dc-offset': { doubts: true, meaning: "The only tone sits on the oscillator, and may be the receiver's own offset." },
} as const satisfies Record<string, { doubts: boolean; meaning: string }>

export type Flag = keyof typeof FLAGS
