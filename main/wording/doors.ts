/** The way by which the user came in. The window and the served page are both the app. */
export type Door = 'commandLine' | 'app' | 'script'

type Names = Record<Exclude<Door, 'script'>, string> & { script?: string }

/** What each door calls a control: a flag or a station file's key, the label on the screen, and a script's option. */
const CONTROLS = {
  band: { commandLine: '--band', app: '"Band"', script: 'bandHz' },
  auto: { commandLine: '--signal auto', app: '"Signal" set to "Automatic"', script: 'signalKind "auto"' },
  tone: { commandLine: '--signal tone', app: '"Signal" set to "Tone"', script: 'signalKind "tone"' },
  anyBand: { commandLine: '--signal band', app: '"Signal" set to "Band"', script: 'signalKind "band"' },
  pulses: { commandLine: '--signal pulses', app: '"Signal" set to "Pulses"', script: 'signalKind "pulses"' },
  everySource: { commandLine: '--sources auto', app: '"Sources" set to "Automatic"', script: 'sources "auto"' },
  modes: { commandLine: '--modes', app: '"Follow the two rays apart"', script: 'modes' },
  keepHum: { commandLine: '--keep hum', app: 'the "Remove mains hum" switch', script: 'keep ["hum"]' },
  sector: {
    commandLine: '--azimuths and --elevations',
    app: '"Azimuths" and "Elevations"',
    script: 'azimuthsDeg and elevationsDeg',
  },
  tuned: { commandLine: '--tuned', app: '"Tuned to"', script: "the capture's tunedHz" },
  satellite: { commandLine: '--satellite', app: 'the list of satellites', script: 'the satellite option' },
  fitClock: { commandLine: '--fit-clock', app: `tick "Solve the recorder's clock error"`, script: 'fitClock' },
  fitRotation: { commandLine: '--fit-rotation', app: `tick "Solve the array's rotation"`, script: 'fitRotation' },
  station: { commandLine: '--station', app: '"Station"', script: 'the station option' },
  antennas: { commandLine: '--antennas', app: 'the table of antennas', script: 'the app or the command line' },
  raw: { commandLine: '--raw', app: 'the description', script: 'the raw option' },
  rawInFull: {
    commandLine: '--raw, --rate and --channels',
    app: 'their type, rate and channels',
    script: 'the raw option of openCapture',
  },
  splitter: {
    commandLine: '"skybearing calibrate --common-signal"',
    app: 'calibrating "From a splitter"',
    script: 'calibrate, given its path and a splitter as the reference',
  },
  // A station's keys, which a script writes as a file does.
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
} satisfies Record<string, Names>

export type NameOf = (control: keyof typeof CONTROLS) => string

export const namesIn =
  (door: Door): NameOf =>
  (control) => {
    const names: Names = CONTROLS[control]
    return names[door] ?? names.commandLine
  }
