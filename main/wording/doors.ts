/** The way by which the user came in. The window and the served page are both the app. */
export type Door = 'commandLine' | 'app'

/** What each door calls a control: a flag or a station file's key, against the label on the screen. */
const CONTROLS = {
  band: { commandLine: '--band', app: '"Band"' },
  auto: { commandLine: '--signal auto', app: '"Signal" set to "Automatic"' },
  tone: { commandLine: '--signal tone', app: '"Signal" set to "Tone"' },
  anyBand: { commandLine: '--signal band', app: '"Signal" set to "Band"' },
  pulses: { commandLine: '--signal pulses', app: '"Signal" set to "Pulses"' },
  everySource: { commandLine: '--sources auto', app: '"Sources" set to "Automatic"' },
  modes: { commandLine: '--modes', app: '"Follow the two rays apart"' },
  keepHum: { commandLine: '--keep hum', app: 'the "Remove mains hum" switch' },
  sector: { commandLine: '--azimuths and --elevations', app: '"Azimuths" and "Elevations"' },
  tuned: { commandLine: '--tuned', app: '"Tuned to"' },
  satellite: { commandLine: '--satellite', app: 'the list of satellites' },
  fitClock: { commandLine: '--fit-clock', app: `tick "Solve the recorder's clock error"` },
  fitRotation: { commandLine: '--fit-rotation', app: `tick "Solve the array's rotation"` },
  carrier: { commandLine: 'carrierHz', app: '"Carrier"' },
  oscillator: { commandLine: 'localOscillatorHz', app: '"Oscillator"' },
  searchWidth: { commandLine: 'searchHalfWidthHz', app: '"Search ±"' },
  waveSpeed: { commandLine: 'waveSpeedMps', app: '"Wave speed"' },
  phaseOffset: { commandLine: 'phaseOffsetDeg', app: '"Phase (°)"' },
  channel: { commandLine: 'channel', app: '"Channel"' },
  cableDelay: { commandLine: 'cableDelayNs', app: '"Cable (ns)"' },
  audioDelay: { commandLine: 'audioDelayUs', app: '"Audio (µs)"' },
  qFirst: { commandLine: 'receiver.isQFirst', app: '"Q before I"' },
  iqSampling: { commandLine: '"iq"', app: '"I/Q pairs"' },
  realSampling: { commandLine: '"real"', app: '"Real"' },
} satisfies Record<string, Record<Door, string>>

export type NameOf = (control: keyof typeof CONTROLS) => string

export const namesIn =
  (door: Door): NameOf =>
  (control) =>
    CONTROLS[control][door]
