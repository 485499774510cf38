// All that a script may rely on. It imports nothing, so that it stands alone in the package, and `index.ts` is
// checked against it. Positions are east, north and up. Azimuth is where a signal comes from, clockwise from north.

declare global {
  /** Merges with Node's or the browser's, and stands in where a project has neither. */
  interface AbortSignal {
    readonly aborted: boolean
  }
}

type Range = readonly [from: number, to: number]

export interface Direction {
  azimuthDeg: number
  elevationDeg: number
}

/** A failure that the script can mend. The message names the cause. */
export class SkybearingError extends Error {
  private constructor()
  /** Such as `bad-option` or `too-few-channels`. Messages may be reworded, and codes are not. */
  readonly code: string
}

// Stations

/** The path from an antenna to a channel of the capture. */
export interface Feed {
  /** From 1. With I/Q sampling it counts pairs. */
  channel: number
  cableDelayNs: number
  audioDelayUs: number
  phaseOffsetDeg: number
}

export interface StationElement extends Feed {
  name: string
  eastM: number
  northM: number
  upM: number
  secondLoop?: Feed & { gain: number }
}

export interface Receiver {
  carrierHz: number
  /** 0 for direct sampling. */
  localOscillatorHz: number
  searchHalfWidthHz: number
  sampling: 'real' | 'iq'
  isQFirst?: boolean
  signal?: SignalKind
}

/** What a station file holds, so `JSON.stringify` makes one. */
export interface Station {
  version: 1
  name: string
  notes?: string
  site?: { latitudeDeg: number; longitudeDeg: number; altitudeM: number }
  receiver: Receiver
  rotationDeg: number
  waveSpeedMps: number
  azimuthsDeg?: Range
  elevationsDeg?: Range
  elements: StationElement[]
  coupling?: { frequencyHz: number; real: number[][]; imaginary: number[][] }
  calibration?: { method: string; time: string; residualBeforeDeg: number; residualAfterDeg: number }
}

type Needing<T, Key extends keyof T> = Partial<T> & Pick<T, Key>

/** A station, less whatever has a default. */
export interface StationInput extends Partial<Omit<Station, 'site' | 'receiver' | 'elements'>> {
  site?: { latitudeDeg: number; longitudeDeg: number; altitudeM?: number }
  receiver: Needing<Receiver, 'carrierHz' | 'localOscillatorHz'>
  elements: readonly (Needing<Omit<StationElement, 'secondLoop'>, 'channel' | 'eastM' | 'northM'> & {
    secondLoop?: Needing<Feed & { gain: number }, 'channel'>
  })[]
}

/** A preset's name, a file's path, a name in the user's library, or the station itself. */
export type StationSource = string | StationInput

/** A checked copy, with its defaults filled in. */
export function loadStation(source: StationSource): Station

// Captures

declare const opened: unique symbol

/** Holds no file open, and so needs no closing. */
export interface Capture {
  readonly [opened]: true
  readonly name: string
  /** I and Q count as one each. */
  readonly channels: number
  readonly sampleRateHz: number
  readonly durationS: number
  /** In UTC, if it is known. */
  readonly startTime?: string
  /** The one that it carries, if any. */
  readonly station?: Station
  readonly warnings: readonly string[]
}

/** A capture, or the path of one that needs no options. */
export type CaptureSource = Capture | string

/** What a capture does not say about itself, or has wrong. */
export interface CaptureFacts {
  /** As text, it must state its zone. */
  startTime?: string | Date
  /** The frequency that the recorder was tuned to. */
  tunedHz?: number
}

export interface OpenOptions extends CaptureFacts {
  /** Tells whether several files are channels or consecutive parts. */
  station?: StationSource
  /** For files with no header. `channels` are those in each file, an I/Q pair being one. */
  raw?: { type: 'cu8' | 'cs8' | 'cs16' | 'cf32' | 's16' | 'f32'; sampleRateHz: number; channels?: number }
  /** The zone of the recorder's clock, where the capture states a time without one. */
  utcOffsetMin?: number
}

/** Reads the headers of one capture, which may be in several files. */
export function openCapture(paths: string | readonly string[], options?: OpenOptions): Capture

export interface SampleOptions extends CaptureFacts {
  sampleRateHz: number
  /** Each array alternates I and Q. Otherwise an I/Q station takes the arrays in pairs, I first. */
  interleavedIq?: boolean
}

/** A capture from a copy of the samples, given as one array for each channel. */
export function captureFromSamples(channels: readonly ArrayLike<number>[], options: SampleOptions): Capture

// Long work

export interface JobOptions {
  /** Stops the work, which then fails with the signal's reason. */
  signal?: AbortSignal
  /** `fraction` runs to 1 in each stage. */
  onProgress?(progress: { stage: string; fraction: number }): void
}

export interface Remarks {
  /** Why the result may be wrong, or is missing. */
  readonly warnings: string[]
  /** What was chosen or removed on the way. */
  readonly notes: string[]
}

// Tracks and surveys

export type SignalKind = 'auto' | 'tone' | 'band' | 'pulses'

/** The fields are the command line's columns, in camel case. What is unknown is absent. */
export interface Bearing {
  utc?: string
  /** Trust only `ok`. The flags say why another is `ambiguous`. */
  status: 'ok' | 'no-signal' | 'ambiguous' | 'excluded'
  azimuthDeg?: number
  elevationDeg?: number
  azimuthSdDeg?: number
  elevationSdDeg?: number
  frequencyHz?: number
  cn0DbHz?: number
  flags: string[]
  /** From a straight line of elements. */
  coneAngleDeg?: number
  coneAngleSdDeg?: number
  /** Names the station's calibration. */
  calibration?: string
  /** For sound and ground waves. */
  traceVelocityMps?: number
  traceVelocitySdMps?: number
}

/** One source in one window. */
export interface TrackRow extends Bearing {
  /** The window's centre, from the start of the capture. */
  timeS: number
  /** From 1. */
  source: number
  /** With an orbit. */
  predictedAzimuthDeg?: number
  predictedElevationDeg?: number
  predictedFrequencyHz?: number
  azimuthResidualDeg?: number
  elevationResidualDeg?: number
  frequencyResidualHz?: number
  /** With `modes`. */
  mode?: 'clockwise' | 'anticlockwise'
  faradayRotationDeg?: number
  faradayRun?: number
  faradayRateDegPerS?: number
  faradayRateSdDegPerS?: number
}

/** One signal, with its mean bearing. */
export interface SurveyRow extends Bearing {
  /** From 1. */
  signal: number
  startS: number
  endS: number
  bandwidthHz: number
  audioLowHz: number
  audioHighHz: number
  /** How long it was on the air. */
  onS: number
}

export interface SurveyOptions extends JobOptions {
  /** The capture's own, if absent. */
  station?: StationSource
  /** Seeks sources only here, clockwise from the first. */
  azimuthsDeg?: Range
  elevationsDeg?: Range
  /** Kinds of clutter to leave in. */
  keep?: readonly ('impulses' | 'hum' | 'local-noise')[]
}

export interface WindowOptions {
  signalKind?: SignalKind
  windowS?: number
  /** Narrows the station's search band, in audio frequencies. */
  bandHz?: Range
  /** Stretches to leave out. */
  excludeS?: readonly Range[]
}

export interface OrbitOptions {
  /** The path of a TLE or OMM file. */
  orbit: string
  /** By name or number, if the file has several. */
  satellite?: string
}

export interface AnalyzeOptions extends SurveyOptions, WindowOptions, Partial<OrbitOptions> {
  /** A built-in method's id, or one of your own. `ml` if absent. */
  estimator?: string | Estimator
  sources?: number | 'auto'
  hopS?: number
  /** Analyses only this stretch. */
  spanS?: Range
  smooth?: boolean
  /** Follows the ionosphere's two rays apart. */
  modes?: boolean
  /** For `gcc-phat`. */
  weighting?: 'phat' | 'roth' | 'ml' | 'rho-cpsp'
}

/** Rows in time order. Each pass over them does the work anew, and the remarks are whole once it has ended. */
export interface Track extends AsyncIterable<TrackRow>, Remarks {
  toArray(): Promise<TrackRow[]>
}

export function analyze(capture: CaptureSource, options?: AnalyzeOptions): Track

/** Lists every signal in the whole recorded band. */
export function survey(capture: CaptureSource, options?: SurveyOptions): Promise<Remarks & { rows: SurveyRow[] }>

// An estimator of your own

export interface Complex<Part> {
  re: Part
  im: Part
}

/** A piece of the signal's band that one steering vector serves. */
export interface Subband {
  /** On the air. */
  frequencyHz: number
  /** E[x·xᴴ] by row and column, with the station's offsets taken out, scaled so that the noise is the identity. */
  covariance: Complex<number[][]>
  /** The x that a plane wave from this direction gives. */
  steering(direction: Direction): Complex<number[]>
}

/** One signal in one window. Vectors and matrices have an entry for each working element, in the station's order. */
export interface Observation {
  /** How many waves it shows. */
  sources: number
  /** East, north and up, about the middle of the elements. */
  positionsM: [number, number, number][]
  waveSpeedMps: number
  /** A tone has one. */
  subbands: Subband[]
}

/** Returns up to `sources` directions, the best first. Skybearing works out their error bars. */
export type Estimator = (observation: Observation) => readonly Direction[]

// Calibration

/** Where the signal came from. */
export type Reference =
  | { kind: 'splitter'; refresh?: boolean }
  | ({ kind: 'direction' } & Direction)
  | ({ kind: 'pass'; fitRotation?: boolean; fitClock?: boolean; minElevationDeg?: number } & OrbitOptions)
  | { kind: 'log'; path: string; fitCoupling?: boolean }

export interface CalibrateOptions extends JobOptions, WindowOptions {
  station: StationSource
  reference: Reference
}

/** Solves the delays into a new station, from one capture or from several separate ones. */
export function calibrate(
  captures: CaptureSource | readonly CaptureSource[],
  options: CalibrateOptions,
): Promise<Remarks & { station: Station }>

// Simulation

export type Waveform =
  | { kind: 'tone' }
  | { kind: 'noise' | 'bpsk' | 'fsk4' | 'fm' | 'am' | 'speech'; bandwidthHz?: number }
  | { kind: 'pulses'; lengthS?: number; periodS?: number }

export type SimulatedSource = (Direction | OrbitOptions) & {
  /** From the station's carrier. */
  offsetHz?: number
  /** Against `cn0DbHz`. */
  levelDb?: number
  /** A tone, if absent. */
  waveform?: Waveform
}

export interface SimulateOptions extends JobOptions {
  station: StationSource
  sources: readonly SimulatedSource[]
  durationS: number
  /** On each channel. */
  cn0DbHz: number
  /** 22,000 if absent. */
  sampleRateHz?: number
  /** The same seed gives the same samples. */
  seed?: number
  /** An orbit needs it. */
  startTime?: string | Date
  /** A new .wav file, with the truth beside it as .truth.csv. Without it, the capture stays in memory. */
  path?: string
}

/** `truth` has a row for each source and second. */
export function simulate(options: SimulateOptions): Promise<{ capture: Capture; truth: TrackRow[]; warnings: string[] }>

// biome-ignore lint/complexity/noUselessEmptyExport: without it, a declaration file exports every name in it.
export {}
