import type { Note } from '../engine/core/diagnostics'
import { KINDS, seconds, selectorOf, signalText } from './phrases'
import type { Table } from './table'

const WHY_THIS_WINDOW = {
  brief: 'the whole capture',
  wide: 'since a second of this band holds too many samples',
  slow: 'since a second is too little for so narrow a band or so long a capture',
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
  'window-chosen': ({ windowS, reason }) => `The window is ${seconds(windowS)}, ${WHY_THIS_WINDOW[reason]}.`,
  'end-left-out': ({ leftS }) => `The last ${seconds(leftS)} has no row, being under a quarter of a window.`,
}
