import type { Note } from '../engine/core/diagnostics'
import { hertz, KINDS, seconds, selectorOf, signalText } from './phrases'
import type { Table } from './table'

const WHY_THIS_WINDOW = {
  brief: 'the whole capture',
  wide: 'since a second of this band holds too many samples',
  slow: 'since a second is too little for so narrow a band or so long a capture',
}

const NULL_OUTCOMES = {
  nulled: 'It was nulled.',
  'too-few-elements': 'There are too few elements to null it all, so the error bars are wider.',
  'own-direction': "That is too near the source's own direction to null it.",
}

export const NOTES: Table<Note> = {
  'signal-chosen': (found) => `Following ${signalText(found)}.`,
  'signal-by-window': ({ kinds }) =>
    `Following the strongest signal in each window, since it is brief or faint: ${kinds.map((kind) => KINDS[kind]).join(', or ')}.`,
  'signal-by-orbit': ({ satellite, kind }) => `Following ${KINDS[kind]} along the Doppler curve of ${satellite}.`,
  'stronger-signal': (found, nameOf) =>
    `Passed over ${signalText(found)}, ${found.overDb.toFixed(0)} dB stronger than the tone. Follow that with ${selectorOf(found.kind, nameOf)}.`,
  'more-sources': (_, nameOf) =>
    `There are more sources than were asked for. See them all with ${nameOf('everySource')}.`,
  'fault-undecided': ({ elements }) =>
    `Several causes explain the poor fit equally, and ${elements} elements cannot tell them apart here: the wiring, unequal cables or a reflection. Calibrating from a known direction would.`,
  uncalibrated: ({ station }) =>
    `${station} is not calibrated. Unequal cables would move these bearings beyond their error bars, so rows are flagged "uncalibrated".`,
  'other-carrier': ({ station, calibratedHz, carrierHz }) =>
    `${station} was calibrated only at ${hertz(calibratedHz, 5)}. At ${hertz(carrierHz, 5)} a delay may be whole periods out, so rows are flagged "other-carrier". Calibrate at this carrier, or at two.`,
  'lags-found': ({ mostSamples }) =>
    `The channels start up to ${mostSamples} sample${mostSamples === 1 ? '' : 's'} apart. That is kept in their audio delays.`,
  'impulses-blanked': ({ share }, nameOf) =>
    `Blanked impulses, such as static, in ${(100 * share).toPrecision(2)}% of the time. If they are the signal, use ${nameOf('pulses')}.`,
  'hum-removed': ({ mainsHz }, nameOf) =>
    `Removed the harmonics of ${mainsHz.toFixed(2)} Hz mains hum. To keep them, use ${nameOf('keepHum')}.`,
  'local-noise': ({ outcome, overDb, from }, nameOf) => {
    const places = from.map(
      ({ azimuthDeg, elevationDeg }) => `azimuth ${azimuthDeg.toFixed(0)}°, elevation ${elevationDeg.toFixed(0)}°`,
    )
    const origin =
      places.length > 0
        ? `comes from ${places.join(', and from ')}`
        : 'fits no direction, so it is conducted or very near'
    return `A local noise ${Math.abs(overDb).toFixed(0)} dB ${overDb < 0 ? 'under' : 'over'} the rest ${origin}. ${NULL_OUTCOMES[outcome]} To follow it instead, use ${nameOf('anyBand')}.`
  },
  'window-chosen': ({ windowS, reason }) => `The window is ${seconds(windowS)}, ${WHY_THIS_WINDOW[reason]}.`,
  gaps: ({ lostS, shortened, unmeasured }) =>
    `${lostS > 0 ? `Gaps take ${seconds(lostS)} of the capture` : 'The capture has gaps'}. Of the windows flagged "gap", ` +
    `${shortened} could be measured on one side and ${unmeasured} could not.`,
  'end-left-out': ({ leftS }) => `The last ${seconds(leftS)} has no row, being under a quarter of a window.`,
}
