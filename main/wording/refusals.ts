import type { Need, Refusal } from '../engine/core/diagnostics'
import { KINDS, strayPhases, uncertaintyCause, wiringFault } from './phrases'
import { lookUp, type Table } from './table'

const LISTED_SATELLITES = 6

export const NEEDS: Table<Need> = {
  'elements-apart': () => 'it needs elements in different places',
  'flat-array': () => 'it needs the elements in one plane',
  'close-pairs': ({ pairs }) =>
    `in each of two directions it needs ${pairs === 1 ? 'a pair of elements' : `${pairs} pairs of elements with the same spacing,`} ` +
    'at most half a wavelength apart',
  'crossed-loops': () => 'it needs an element with both loops wired, each to its own channel',
}

const MODES_NEED = {
  loops: 'one loop cannot tell which way a field turns. Wire both loops of an element, each to its own channel',
  elevation: 'parting the rays takes their elevation, and so at least three elements that are not in a line',
  'no-coupling': 'its coupling was measured for the first loops only. Calibrate it without fitting the coupling',
}

/** Each names the cause and the remedy. One that starts in lower case follows a file's name. */
export const REFUSALS: Table<Refusal> = {
  'raw-has-header': (_, nameOf) =>
    `it describes its own samples, so it cannot be read as raw. Leave out ${nameOf('raw')}.`,
  'raw-undescribed': ({ choices }, nameOf) =>
    `it has no header. If it is raw samples, describe them with ${nameOf('rawInFull')}. The types are ${choices.join(', ')}.`,
  'only-calibration-frames': (_, nameOf) =>
    `it has no data frames, only calibration frames, which are for ${nameOf('splitter')}.`,
  'no-station': ({ choices }, nameOf) =>
    `it does not carry a station. Give ${nameOf('station')} with a file, or one of ${choices.join(', ')}.`,
  'table-as-station': (_, nameOf) =>
    `a table has no frequencies. Give it with ${nameOf('antennas')}, beside a station that has.`,

  'capture-shorter-than-window': ({ durationS, windowS }) =>
    `it lasts ${Number(durationS.toPrecision(3))} s, under a quarter of a window of ${windowS} s. Choose a shorter window.`,
  'too-many-windows': ({ hopS, count, limit }) =>
    `a hop of ${hopS} s makes ${count} windows, and the limit is ${limit}. Choose a longer hop.`,
  'window-too-short': ({ windowS, leastS }) =>
    `a window of ${windowS} s is too short to tell a signal from noise. Use more than ${leastS.toPrecision(2)} s.`,
  'window-too-long': ({ windowS }) =>
    `a window of ${windowS} s holds too many samples. Shorten it, or narrow the search band.`,
  'signal-not-recorded': ({ audioHz, sampleRateHz }) =>
    `the station puts the signal at ${Math.abs(audioHz)} Hz, but a capture at ${sampleRateHz} samples a second ` +
    `holds only up to ${sampleRateHz / 2} Hz. Check the station's carrier and oscillator frequencies.`,
  'band-not-recorded': ({ lowHz, highHz }) =>
    `the chosen band lies outside the recorded one, which is ${lowHz} to ${highHz} Hz.`,
  'band-outside-station': ({ lowHz, highHz }) =>
    `the chosen band lies outside the station's, which is ${lowHz} to ${highHz} Hz. Reset it.`,
  'too-few-channels': ({ held, needed, isIq }) =>
    `it has ${held} channel${held === 1 ? '' : 's'}, but the station needs ${needed}${isIq ? ' (I and Q each)' : ''}. ` +
    'Choose the station that matches this capture, or correct its channel numbers.',
  'wrong-sampling': ({ station, isCaptureIq }, nameOf) =>
    `its samples are ${isCaptureIq ? 'I/Q' : 'real'}, and those of ${station} are not. ` +
    `Set the station's sampling to ${nameOf(isCaptureIq ? 'iqSampling' : 'realSampling')}.`,
  'array-too-wide': ({ wavelengths }, nameOf) =>
    `the array spreads over ${Math.round(wavelengths)} wavelengths, too many to search. ` +
    `Check that positions are in metres, and that ${nameOf('carrier')} and ${nameOf('waveSpeed')} are right.`,

  'unknown-estimator': ({ estimator, choices }) =>
    `There is no estimator "${estimator}". Choose one of ${choices.join(', ')}.`,
  'one-source-only': ({ estimator, sources, choices }) =>
    `${estimator} follows one source. For ${sources === 'auto' ? 'more' : sources}, choose one of ${choices.join(', ')}.`,
  'method-needs-tone': ({ estimator, kind, choices }) =>
    `${estimator} needs a tone. For ${KINDS[kind]}, choose one of ${choices.join(', ')}.`,
  'too-many-sources': ({ sources, station, elements }) =>
    `Separating ${sources} sources takes at least ${sources + 1} elements, and ${station} has ${elements}.`,
  'estimator-unsuitable': ({ estimator, station, need }, nameOf) =>
    `${estimator} does not suit ${station}: ${lookUp(NEEDS, need, nameOf)}.`,
  'modes-need': ({ station, need }, nameOf) => `${nameOf('modes')} does not suit ${station}: ${MODES_NEED[need]}.`,
  'modes-method': ({ estimator }, nameOf) =>
    `${estimator} measures one waveform, and cannot part two rays. With ${nameOf('modes')}, choose ml.`,
  'modes-one-tone': (_, nameOf) =>
    `${nameOf('modes')} follows the two rays of one tone. Ask for one source, with ${nameOf('tone')}.`,

  'orbit-needs-site': ({ station }) => `An orbit needs to know where ${station} is. Give the station a site.`,
  'orbit-needs-start': () =>
    'An orbit needs to know when the capture began, and the capture does not say. Give its start time.',
  'orbit-diverges': ({ satellite, timeMs }) =>
    `The orbit of ${satellite} cannot be followed to ${new Date(timeMs).toISOString()}. ` +
    'Use elements from within a few days of that time.',
  'several-satellites': ({ wanted, satellites }, nameOf) =>
    `it has ${satellites.length} satellites${wanted ? ` like "${wanted}"` : ''}: ` +
    `${satellites.slice(0, LISTED_SATELLITES).join(', ')}${satellites.length > LISTED_SATELLITES ? ', …' : ''}. ` +
    `Choose one by name or number, with ${nameOf('satellite')}.`,

  'no-reference-tone': () =>
    'no signal stands above the noise on two or more channels. Check the connections and the frequencies, or use a longer window.',
  'too-few-reference-windows': ({ found, windows, maskDeg }) =>
    `too little signal: only ${found} of ${windows} windows hold the signal${maskDeg === undefined ? '' : ` above ${maskDeg}° of elevation`}.`,
  'wiring-fault': ({ fault }, nameOf) =>
    `${wiringFault(fault, nameOf)}. Mend the wiring or the station, and calibrate again.`,
  'calibration-misfit': (misfit) => `the fit is poor: ${strayPhases(misfit)}`,
  'delays-undetermined': ({ sdDeg, confounders }) =>
    `the delays would be uncertain by ${sdDeg.toFixed(0)}° of phase: ${uncertaintyCause(confounders)}`,
  'no-common-elements': () => 'These two stations do not have two element names in common, so they cannot be compared.',
}
