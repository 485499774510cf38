// The sentences about a measurement of the ionosphere. They name no flag or key, so every door can use them.
import { fixed, withSd } from '../../plots/format'
import type { Content, ContentRefusal, ContentWarning, Estimate } from '../engine/track/ionosphere/result'

const megahertz = (hz: number): string => `${Number((hz / 1e6).toFixed(3))} MHz`
const kilometres = ({ value, sd }: Estimate): string => withSd(value / 1000, sd / 1000, ' km')

function reasonFor(refusal: ContentRefusal): string {
  switch (refusal.code) {
    case 'not-radio':
      return 'this station does not hear radio waves.'
    case 'several-sources':
      return 'it needs the beacon alone. Ask for one source.'
    case 'no-elevation':
      return 'the elements lie on a line, which gives no elevation.'
    case 'frequency-high':
      return `${megahertz(refusal.carrierHz)} is too high a frequency to be bent measurably. It needs a beacon below ${megahertz(refusal.mostHz)}, and best below 30 MHz.`
    case 'few-bearings':
      return `the beacon is too faint or too brief. There are ${refusal.count} sure bearings with the satellite above ${refusal.lowestDeg}°, and it needs ${refusal.least}. If the beacon is there, check the start time and the orbit.`
    case 'short':
      return `it is too short. The bearings span ${fixed(refusal.spanS, 0)} s, and it needs ${refusal.leastS} s, and best the whole pass.`
    case 'misfit':
      return `no smooth layer fits it. ${fixed(refusal.dopplerHz, 1)} Hz and ${fixed(refusal.directionDeg, 1)}° are left unexplained. Check the start time, the orbit and the calibration; the layer may also be strongly tilted or disturbed.`
    case 'clock-far':
      return `the satellite is about ${fixed(Math.abs(refusal.clockS), 0)} s ${refusal.clockS > 0 ? 'ahead of' : 'behind'} its orbit. Correct the start time, or use newer elements.`
    case 'station-far':
      return 'the bearings are far from the orbit in a way that no layer explains. Check the positions of the elements, and calibrate the station.'
    case 'unsettled':
      return 'the fit did not settle on any layer. Check the start time, the orbit and the calibration.'
    case 'imprecise':
      return `the bending is too slight to tell from the other unknowns. The content is likely below ${fixed(refusal.belowTecu, 1)} TECU, with a deviation of ${fixed(refusal.tecuSd, 1)}. A longer or stronger pass, a calibration or a lower frequency would help.`
  }
}

export const wordContentRefusal = (refusal: ContentRefusal): string =>
  `This pass cannot tell the electron content: ${reasonFor(refusal)}`

export function wordContentWarning(warning: ContentWarning): string {
  switch (warning.code) {
    case 'tilted':
      return `The layer is tilted: the azimuths and the Doppler curve suggest that its content grows by about ${fixed(warning.percentPer1000Km, 0)}% in 1000 km toward azimuth ${fixed(warning.towardDeg, 0)}°. The content given is that over the site.`
    case 'sideways':
      return `The azimuths stray from the orbit by ${fixed(warning.rmsDeg, 1)}°, which a level layer cannot cause. The layer is tilted or rippled, unless the station has errors that change with direction. The content may be further out than stated.`
    case 'rough':
      return `The content is known only to ${fixed(100 * warning.share, 0)}%. A longer or stronger pass, or a calibration, would help.`
    case 'calibration-disagrees':
      return "The bearings disagree with the station's calibration, so its deviations were not used. The cables may have changed, or the layer is tilted."
    case 'clock-off':
      return `The satellite is ${fixed(Math.abs(warning.clockS), 1)} s ${warning.clockS > 0 ? 'ahead of' : 'behind'} its orbit, from a wrong clock or old elements. The fit allows for that.`
    case 'several-passes':
      return `The capture holds ${warning.count} passes. Only the one with most bearings was used.`
  }
}

export const contentText = ({ tecu, tecuSd }: Pick<Content, 'tecu' | 'tecuSd'>): string =>
  `${withSd(tecu, tecuSd, '')} TECU`

export const contentMeaning = ({ satelliteHeightM }: Content): string =>
  `vertical, below the satellite at ${fixed(satelliteHeightM / 1000, 0)} km`

/** The other quantities, each with a name. */
export function contentFacts(content: Content): [name: string, text: string][] {
  const { peakM, clockS, beaconOffsetHz, beaconDriftHz, budgetTecu, layer, points } = content
  const marked = (estimate: Estimate, text: string): string => (estimate.isFixed ? text : `${text}, not fixed`)
  const plain = (estimate: Estimate, unit: string): string =>
    marked(estimate, withSd(estimate.value, estimate.sd, unit))
  return [
    ['Peak height', marked(peakM, kilometres(peakM))],
    ['Scale height', `about ${fixed(layer.scaleM / 1000, 0)} km, not fixed`],
    ['Critical frequency', `about ${fixed(layer.criticalHz / 1e6, 0)} MHz, not fixed`],
    ['Clock and orbit', plain(clockS, ' s')],
    ["Beacon's offset", plain(beaconOffsetHz, ' Hz')],
    ["Beacon's drift", plain(beaconDriftHz, ' Hz')],
    ['Bearings', `${points.length} over ${fixed(content.toS - content.fromS, 0)} s`],
    ['Error from the fit', `${fixed(budgetTecu.fit, 2)} TECU`],
    ['From the shape', `${fixed(budgetTecu.shape, 2)} TECU`],
    ['From the two rays', `${fixed(budgetTecu.rays, 2)} TECU`],
  ]
}

export function contentAssumptions({ assumed, peakM, clockS, beaconDriftHz }: Content): string[] {
  const { isFromRecord, phaseSdDeg, rotationSdDeg, surveySdM, orbitAgeDays } = assumed
  const errors = `${fixed(phaseSdDeg, 1)}° of phase and ${fixed(rotationSdDeg, 1)}° of rotation`
  return [
    `One smooth layer at the F region's usual height, give or take ${fixed(peakM.priorSd / 1000, 0)} km, which may slope evenly and does not change during the pass. The content is the mean of Chapman, Gaussian and parabolic layers.`,
    `The pass does not fix the layer's ${peakM.isFixed ? '' : 'height, '}thickness, shape or critical frequency, and says nothing of electrons above the satellite.`,
    `The clock and the elements, which are ${fixed(Math.abs(orbitAgeDays), 1)} days from their epoch, are together right to about ${fixed(clockS.priorSd, 0)} s. The beacon drifts smoothly, by about ${fixed(beaconDriftHz.priorSd, 0)} Hz or less.`,
    `${isFromRecord ? `The calibration holds, to ${errors}.` : `There is no calibration with deviations to use, so errors of ${errors} are assumed, and fitted.`} The antennas are placed to ${fixed(100 * surveySdM, 0)} cm.`,
  ]
}
