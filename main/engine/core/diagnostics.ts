// What the engine has to tell the user, as a code and plain data. `main/wording` holds the sentence for each code.
import { UserError } from './errors'
import type { Flag } from './flags'
import type { Angles } from './vector'

/** A signal as a user would know it. */
export interface Found {
  kind: 'tone' | 'band' | 'pulses'
  /** In audio frequencies. */
  lowHz: number
  highHz: number
}

/** What became of a local noise. */
export type NullOutcome = 'nulled' | 'too-few-elements' | 'own-direction'

/** Why the work cannot be done. */
export type Refusal =
  | { code: 'raw-has-header' }
  | { code: 'raw-undescribed'; choices: string[] }
  | { code: 'only-calibration-frames' }
  | { code: 'no-station'; choices: string[] }
  | { code: 'table-as-station' }
  | { code: 'capture-shorter-than-window'; durationS: number; windowS: number }
  | { code: 'too-many-windows'; hopS: number; count: number; limit: number }
  | { code: 'window-too-short'; windowS: number; leastS: number }
  | { code: 'window-too-long'; windowS: number }
  | { code: 'signal-not-recorded'; audioHz: number; sampleRateHz: number }
  | { code: 'band-outside-station'; lowHz: number; highHz: number }
  | { code: 'band-not-recorded'; lowHz: number; highHz: number }
  | { code: 'too-few-channels'; held: number; needed: number; isIq: boolean }
  | { code: 'wrong-sampling'; station: string; isCaptureIq: boolean }
  | { code: 'array-too-wide'; wavelengths: number }
  | { code: 'unknown-estimator'; estimator: string; choices: string[] }
  | { code: 'one-source-only'; estimator: string; sources: number | 'auto'; choices: string[] }
  | { code: 'method-needs-tone'; estimator: string; kind: Found['kind']; choices: string[] }
  | { code: 'too-many-sources'; sources: number; station: string; elements: number }
  | { code: 'estimator-unsuitable'; estimator: string; station: string; need: Need }
  | { code: 'modes-need'; station: string; need: 'loops' | 'elevation' | 'no-coupling' }
  | { code: 'modes-method'; estimator: string }
  | { code: 'modes-one-tone' }
  | { code: 'orbit-needs-site'; station: string }
  | { code: 'orbit-needs-start' }
  | { code: 'orbit-diverges'; satellite: string; timeMs: number }
  | { code: 'several-satellites'; wanted?: string; satellites: string[] }
  | { code: 'no-reference-tone' }
  | { code: 'too-few-reference-windows'; found: number; windows: number; maskDeg?: number }
  | { code: 'wiring-fault'; fault: WiringFault }
  | { code: 'calibration-misfit'; misfitDeg: number; isPass: boolean }
  | { code: 'delays-undetermined'; sdDeg: number; confounders: Confounder[] }
  | { code: 'no-common-elements' }

/** Why a result may be wrong, or is missing. */
export type Warning =
  | { code: 'capture-file'; text: string }
  | { code: 'zone-assumed'; from: string; startMs: number }
  | { code: 'tuning-differs'; tunedHz: number; from?: string; station: string; oscillatorHz: number }
  | { code: 'tuning-used'; tunedHz: number; from?: string; station: string; oscillatorHz: number }
  | { code: 'retuned'; usedHz: number; otherHz: number; fromS: number; stretches: number }
  | { code: 'band-folds'; isPastOscillator: boolean }
  | { code: 'elements-uncalibrated'; station: string; elements: string[] }
  | { code: 'cone-only'; station: string }
  | { code: 'elements-in-line' }
  | { code: 'elements-coincide'; wavelengthM: number }
  | { code: 'geometry-ambiguous'; share: number; wavelengthM: number }
  | { code: 'orbit-stale'; satellite: string; ageDays: number }
  | { code: 'satellite-never-rises'; satellite: string }
  | { code: 'doppler-mirrored'; satellite: string; sideband: OtherSideband }
  | { code: 'beacon-missing'; satellite: string; riseMs: number }
  | { code: 'far-from-orbit'; limitDeg: number }
  | { code: 'mostly-poor-fit' }
  | { code: 'fault-found'; faults: Fault[] }
  | { code: 'no-sure-bearing'; commonest: Flag }
  | { code: 'no-signal'; kind: Found['kind'] | 'auto' }
  | ({ code: 'no-tone-but' } & Found)
  | ({ code: 'method-misses-signal'; estimator: string } & Found)
  | { code: 'reference-clipped'; capture: string }
  | { code: 'rival-tone'; capture: string; takenHz: number; rivalHz: number }
  | { code: 'feeds-silent'; feeds: string[] }
  | { code: 'audio-delays-held' }
  | { code: 'wiring-suspect'; fault: WiringFault }
  | { code: 'clock-off'; capture: string; lateS: number }
  | { code: 'array-turned'; turnDeg: number }
  | { code: 'loops-reversed'; feeds: string[] }
  | { code: 'delays-uncertain'; sdDeg: number; confounders: Confounder[] }
  | { code: 'phases-stray'; misfitDeg: number; isPass: boolean }

/** Plain information, such as what was chosen. It casts no doubt on a result. */
export type Note =
  | ({ code: 'signal-chosen' } & Found)
  | { code: 'signal-by-window'; kinds: Found['kind'][] }
  | { code: 'signal-by-orbit'; satellite: string; kind: Found['kind'] }
  | ({ code: 'stronger-signal'; overDb: number } & Found)
  | { code: 'lags-found'; mostSamples: number }
  | { code: 'more-sources' }
  | { code: 'fault-undecided'; elements: number }
  | { code: 'uncalibrated'; station: string }
  | { code: 'other-carrier'; station: string; calibratedHz: number; carrierHz: number }
  | { code: 'impulses-blanked'; share: number }
  | { code: 'hum-removed'; mainsHz: number }
  | { code: 'local-noise'; outcome: NullOutcome; overDb: number; from: Angles[] }
  | { code: 'window-chosen'; windowS: number; reason: 'brief' | 'wide' | 'slow' }
  | { code: 'end-left-out'; leftS: number }
  | { code: 'gaps'; lostS: number; shortened: number; unmeasured: number }

/** What comes with a result. */
export type Notice = Warning | Note
export type Diagnostic = Refusal | Notice

/** What an estimator asks of a station. */
export type Need =
  | { code: 'elements-apart' }
  | { code: 'flat-array' }
  | { code: 'close-pairs'; pairs: number }
  | { code: 'crossed-loops' }

/** The receiver that would mirror the spectrum: I and Q swapped, or else its oscillator at this frequency. */
export interface OtherSideband {
  isIq: boolean
  oscillatorHz: number
}

export type WiringFault = { sideband: OtherSideband } | { moves: { element: string; channel: number }[] }

/** New terms for one of a station's elements. */
export interface FeedEdit {
  index: number
  element: string
  terms: { channel?: number; cableDelayNs?: number; audioDelayUs?: number; phaseOffsetDeg?: number }
}

/** A simple fault that an analysis can see, with the change to the station that allows for it. */
export type Fault =
  | { kind: 'reversed'; edits: FeedEdit[] }
  | { kind: 'turned'; turnDeg: number; edits: FeedEdit[] }
  | { kind: 'late'; samples: number; edits: FeedEdit[] }
  | { kind: 'swapped' | 'shifted' | 'reordered'; isAtAntennas: boolean; edits: FeedEdit[] }
  | { kind: 'iq-exchanged'; isQFirst: boolean }

/** A term that the data cannot tell from the delays. With none, their uncertainty is the noise's. */
export type Confounder = 'refraction' | 'rotation' | 'clock'

/** A refusal, to be worded by the door that it leaves through. Its own message is only the code. */
export class DiagnosticError extends UserError {
  constructor(
    readonly refusal: Refusal,
    /** What was noticed on the way, and may be the cause. */
    readonly warnings: Warning[] = [],
    /** The files that it is about, outermost first. */
    readonly subjects: string[] = [],
  ) {
    super(refusal.code)
  }
}
