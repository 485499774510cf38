import type { Warning } from '../engine/core/diagnostics'
import { FLAGS } from '../engine/core/flags'
import { formatTime } from '../formats/time'
import { faultWarning } from './faults'
import {
  capitalized,
  selectorOf,
  sidebandAdvice,
  signalText,
  strayPhases,
  uncertaintyCause,
  wiringFault,
} from './phrases'
import type { Table } from './table'

export const WARNINGS: Table<Warning> = {
  // A file's reader words its own, which name no control.
  'capture-file': ({ text }) => text,
  'zone-assumed': ({ from, startMs }) =>
    `The start in ${from}, ${formatTime(startMs).slice(0, 19).replace('T', ' ')}, has no time zone and was taken as UTC. ` +
    "If the recorder's clock was on local time, give its offset from UTC.",
  'tuning-differs': ({ tunedHz, from, station, oscillatorHz }) =>
    `The capture was tuned to ${tunedHz} Hz,${from ? ` by ${from},` : ''} but the oscillator of ${station} ` +
    `is at ${oscillatorHz} Hz, and that is what was used. Check that this is the right station.`,
  'tuning-used': ({ tunedHz, from, station, oscillatorHz }, nameOf) =>
    `The capture was tuned to ${tunedHz} Hz,${from ? ` by ${from},` : ''} and is analysed there, though the oscillator of ` +
    `${station} is at ${oscillatorHz} Hz. If that is not the frequency on the air, as behind a converter, correct it with ${nameOf('tuned')}.`,
  retuned: ({ usedHz, otherHz, fromS, stretches }, nameOf) =>
    `The capture was retuned. It is analysed at ${usedHz} Hz, so the stretch at ${otherHz} Hz from ${fromS.toFixed(1)} s is ` +
    `left out${stretches > 1 ? `, with ${stretches - 1} more` : ''}. To analyse that instead, give its frequency with ${nameOf('tuned')}.`,
  'band-folds': ({ isPastOscillator }, nameOf) =>
    `The search band reaches past ${isPastOscillator ? 'the oscillator' : 'half the sample rate'}, where a tone folds ` +
    'back with its azimuth reversed. Rows that this could affect are flagged "image". If the signal never goes ' +
    `that far, reduce the station's ${nameOf('searchWidth')}.`,

  'elements-uncalibrated': ({ station, elements }) =>
    `The calibration of ${station} left out ${elements.join(', ')}, so bearings may be far off. ` +
    'Calibrate again with every element working.',
  'cone-only': ({ station }, nameOf) =>
    `The elements of ${station} lie on a line, which gives only a cone around it: rows are ambiguous, and ` +
    `carry the angle from the line, taken from its first element toward its last. For a bearing, say where to look with ${nameOf('sector')}.`,
  'elements-in-line': () => 'The elements lie on a line, which gives only a cone around it. Add one off to the side.',
  'elements-coincide': ({ wavelengthM }) =>
    `The elements are all in one place at this carrier's wavelength of ${Number(wavelengthM.toPrecision(3))} m, ` +
    'which gives no direction from phases. Add one off to the side.',
  'geometry-ambiguous': ({ share, wavelengthM }) =>
    `This geometry is ambiguous: in ${Math.round(100 * share)}% of the directions tried, another fits as well. ` +
    `Put two elements within ${(wavelengthM / 2).toPrecision(3)} m (half a wavelength) along each side, or space them unevenly.`,

  'orbit-stale': ({ satellite, ageDays }) =>
    `The elements of ${satellite} are stale: they date from ${Math.round(Math.abs(ageDays))} days ` +
    `${ageDays > 0 ? 'earlier' : 'later'}, so predictions may be degrees out. Use elements from within a few days.`,
  'satellite-never-rises': ({ satellite }) =>
    `${satellite} is below the horizon throughout. Check the start time, its time zone, and the site.`,
  'doppler-mirrored': ({ satellite, sideband }, nameOf) =>
    `A tone follows the Doppler curve of ${satellite} backward, as on the other sideband: ${sidebandAdvice(sideband, nameOf)}.`,
  'beacon-missing': ({ satellite, riseMs }) =>
    `No signal follows the Doppler curve of ${satellite} in the pass from ${formatTime(riseMs)}. ` +
    'Check the start time and the oscillator, or leave the orbit out to follow the strongest signal.',

  'far-from-orbit': ({ limitDeg }) =>
    `Most bearings lie over ${limitDeg}° from the orbit, far beyond their error bars and what the ionosphere can explain. ` +
    "Calibrate the cable delays, and check the array's wiring and rotation and the start time.",
  'mostly-poor-fit': () =>
    'Most windows fit a plane wave worse than noise explains, so the bearings may be biased. Check that this is ' +
    "the capture's station and that it is calibrated, or suspect reflections.",
  'fault-found': ({ faults }, nameOf) => faultWarning(faults, nameOf),
  'no-sure-bearing': ({ commonest }) => `No window gave a sure bearing. ${FLAGS[commonest].meaning}`,
  'no-signal': ({ kind }, nameOf) =>
    kind === 'auto' || kind === 'tone'
      ? `No ${kind === 'auto' ? 'signal' : 'tone'} stands above the noise in the search band. Check the station's frequencies, or try smoothing or a longer window.`
      : `No ${kind === 'band' ? 'band stands' : 'pulses stand'} above the noise in the search band. Check the station's frequencies, or try ${nameOf('auto')}.`,
  'no-tone-but': (found, nameOf) =>
    `A tone was asked for, but the clearest signal is ${signalText(found)}. If that is the one, follow it with ${selectorOf(found.kind, nameOf)}.`,
  'method-misses-signal': (found, nameOf) =>
    `${found.estimator} needs a tone, and the signal is ${signalText(found)}. Use ml. If there is a tone in it, say so with ${nameOf('tone')}.`,

  'reference-clipped': ({ capture }) => `${capture} is clipped in places.`,
  'rival-tone': ({ capture, takenHz, rivalHz }, nameOf) =>
    `${capture} holds two tones. The stronger, at ${Math.round(takenHz)} Hz, was taken for the reference. If that is the one ` +
    `at ${Math.round(rivalHz)} Hz, these delays are wrong: narrow the band around it (${nameOf('band')}) and repeat.`,
  'feeds-silent': ({ feeds }) => `${feeds.join(', ')} gave no usable signal, and kept the old delays.`,
  'audio-delays-held': () =>
    'The tone moves too little, for its strength, to separate audio delays from cable delays. They were left as they are.',
  'wiring-suspect': ({ fault }, nameOf) =>
    `${capitalized(wiringFault(fault, nameOf))}. If so, this calibration holds in this one direction only: mend that and repeat it.`,
  'clock-off': ({ capture, lateS }, nameOf) =>
    `The Doppler curve of ${capture} puts its start ${Math.abs(lateS).toFixed(1)} s ${lateS > 0 ? 'later' : 'earlier'} ` +
    `than stated, which biases the delays. Solve for the clock too (${nameOf('fitClock')}).`,
  'array-turned': ({ turnDeg }, nameOf) =>
    `Turning the array by ${turnDeg.toFixed(1)}° fits much better. Solve for the rotation too (${nameOf('fitRotation')}).`,
  'loops-reversed': ({ feeds }, nameOf) =>
    `The loop of ${feeds.join(', ')} appears to be reversed: it needs about half a turn of phase, and the others little. ` +
    `The new delay makes up for that at this frequency, but mending it, or a ${nameOf('phaseOffset')} of 180, is truer.`,
  'delays-uncertain': ({ sdDeg, confounders }) =>
    `The delays are uncertain by up to ${sdDeg}° of phase: ${uncertaintyCause(confounders)}`,
  'phases-stray': (misfit) => capitalized(strayPhases(misfit)),
}
