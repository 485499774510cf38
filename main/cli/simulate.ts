import { type Command, Option } from 'commander'
import { describeWaveform } from '../../plots/study/waveform-text'
import { feedNames } from '../engine/array/calibration-record'
import { channelsNeeded, feedsOf } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { busyBandScenario } from '../engine/simulate/busy-band'
import { demoPassScenario } from '../engine/simulate/demo'
import { cn0AboveDb } from '../engine/simulate/laboratory/strength'
import { LIMITS } from '../engine/simulate/limits'
import { type Emitter, type Scenario, skyOf } from '../engine/simulate/scenario'
import { withDefaults } from '../engine/simulate/waveforms/waveform'
import { contentTecu } from '../engine/sky/layer'
import { scenarioSchema } from '../formats/laboratory'
import { formatNumber } from '../formats/number'
import { validate } from '../formats/validate'
import { readOrbit } from '../library/orbits'
import { simulate, truthPathOf } from '../library/simulation/simulate'
import { findStation } from '../library/stations'
import { poolFor } from '../library/threads/pool'
import { addFaultOptions, type FaultOptions, faultsFrom } from './fault-options'
import { addIonosphereOptions, type IonosphereOptions, ionosphereFrom } from './ionosphere-options'
import {
  addClutterOptions,
  type ClutterOptions,
  clutterFrom,
  numbersLike,
  rateOption,
  seedOption,
  strengthFrom,
} from './laboratory-options'
import {
  examples,
  numberBetween,
  repeated,
  satelliteOption,
  startTimeOption,
  stationOption,
  tleOption,
  wholeNumberBetween,
} from './options'
import { tell, terminalJob, warn } from './terminal'
import {
  bandwidthOption,
  parseOtherSource,
  pulsesOption,
  type WaveformOptions,
  waveformFrom,
  waveformOption,
} from './waveform-options'

const DEMOS = { busy: busyBandScenario, pass: () => demoPassScenario(findStation('hermanus')) }

/** A crystal follows its temperature, which changes over minutes. */
const WANDER_PERIOD_S = 600

interface Options extends WaveformOptions, ClutterOptions, FaultOptions, IonosphereOptions {
  demo?: keyof typeof DEMOS
  station?: string
  azimuth?: number
  elevation?: number
  tle?: string
  satellite?: string
  startTime?: number
  cn0?: number
  snr?: number
  thesisSnr?: number
  duration?: number
  rate: number
  seed: number
  offset: number
  also?: Emitter[]
  keying?: number[]
  fading?: number
  refraction?: number
  wander?: number[]
  cableError?: number
  bits: number
  output: string
}

function pathFrom({ azimuth, elevation, tle, satellite, startTime }: Options): Emitter['path'] {
  if (tle && startTime !== undefined && (azimuth ?? elevation) === undefined)
    return readOrbit(tle, satellite, startTime)
  if (!tle && azimuth !== undefined && elevation !== undefined) return { azimuthDeg: azimuth, elevationDeg: elevation }
  throw new UserError('Say where the source is, with --azimuth and --elevation, or with --tle and --start-time.')
}

function scenarioFrom(options: Options, command: Command): Scenario {
  const { demo, rate, duration, keying, wander, also = [] } = options
  if (demo) {
    const other = command.options.find((option) => {
      const name = option.attributeName()
      return name !== 'demo' && name !== 'output' && command.getOptionValueSource(name) === 'cli'
    })
    if (other) throw new UserError(`--demo is a whole scene, so it cannot be used with ${other.long}.`)
    return DEMOS[demo]()
  }
  if (options.station === undefined) command.error("error: required option '-s, --station <file|preset>' not specified")
  if (duration === undefined) command.error("error: required option '--duration <seconds>' not specified")
  const station = findStation(options.station)
  const { scale, level } = strengthFrom(options)
  return validate(scenarioSchema, {
    station,
    emitters: [
      { path: pathFrom(options), offsetHz: options.offset, levelDb: 0, waveform: waveformFrom(options) },
      ...also,
    ],
    durationS: duration,
    sampleRateHz: rate,
    cn0DbHz: level + cn0AboveDb(scale, rate, station.receiver),
    seed: options.seed,
    startMs: options.startTime,
    keying: keying && { onS: keying[0], offS: keying[1] },
    fadingPeriodS: options.fading,
    ...clutterFrom(options),
    refraction: options.refraction,
    ionosphere: ionosphereFrom(options),
    wander: wander && { spanHz: wander[0], periodS: wander[1] ?? WANDER_PERIOD_S },
    cableErrorNs: options.cableError,
    faults: faultsFrom(options),
    bits: options.bits,
  })
}

async function run(options: Options, command: Command): Promise<void> {
  const { output } = options
  const scenario = scenarioFrom(options, command)
  const { station, durationS, sampleRateHz: rate } = scenario
  const pool = poolFor(durationS * rate * channelsNeeded(station))
  const { real, warnings } = await simulate(scenario, output, pool, terminalJob).finally(pool.close)
  warnings.forEach(warn)
  tell(`Wrote ${output}, and its true track as ${truthPathOf(output)}.`)
  for (const [i, emitter] of scenario.emitters.entries()) {
    const waveform = withDefaults(emitter.waveform, station.receiver, rate)
    if (waveform.kind !== 'tone') tell(`Source ${i + 1}: ${describeWaveform(waveform)}.`)
  }
  const sky = skyOf(scenario)
  if (sky) {
    const content = `${formatNumber(contentTecu(sky.layer, sky.topM), 1)} TECU below ${Math.round(sky.topM / 1e3)} km`
    tell(`Ionosphere: ${content}, with a critical frequency of ${formatNumber(sky.layer.criticalHz / 1e6, 2)} MHz.`)
  }
  const delays = feedsOf(real).map((feed, i) => `${feedNames(real)[i]} ${formatNumber(feed.cableDelayNs, 4)}`)
  if (options.cableError) tell(`True cable delays in ns: ${delays.join(', ')}.`)
}

export function addSimulate(program: Command): void {
  const decibels = numberBetween(-100, 150)
  const command = program
    .command('simulate')
    .summary('write a simulated capture and its true track')
    .description('Writes a simulated capture, and beside it its true track as NAME.truth.csv.')
    .addOption(
      new Option('--demo <name>', "one of the app's demos, in place of all but --output").choices(Object.keys(DEMOS)),
    )
    .addOption(stationOption().makeOptionMandatory(false))
    .option('--azimuth <degrees>', 'a fixed source in this direction…', numberBetween(-360, 360))
    .option('--elevation <degrees>', '…and at this elevation', numberBetween(-90, 90))
    .addOption(tleOption('a satellite instead, with its Doppler shift'))
    .addOption(satelliteOption())
    .addOption(startTimeOption('when the capture begins'))
    .addOption(waveformOption())
    .addOption(bandwidthOption())
    .addOption(pulsesOption())
    .option('--cn0 <dbhz>', 'the strength, as C/N0 on each channel', decibels)
    .option('--snr <db>', 'or as the power ratio in each sample', decibels)
    .option('--thesis-snr <db>', "or on the thesis's scale, 9.03 dB above that", decibels)
    .option('--duration <seconds>', 'how long', numberBetween(...LIMITS.durationS))
    .addOption(rateOption())
    .addOption(seedOption())
    .option('--offset <hz>', "the transmitter's offset from the carrier", numberBetween(...LIMITS.offsetHz), 0)
    .option(
      '--also <az:el:hz[:db][:waveform]>',
      'another source; may be repeated. The waveform is like am, am:3000 or pulses:0.02:1',
      repeated(parseOtherSource),
    )
    .option('--keying <on:off>', 'seconds on, then off', numbersLike('7:3', 2))
    .option(
      '--wander <hz[:seconds]>',
      `swing the frequency over this span, with this period (default: ${WANDER_PERIOD_S})`,
      numbersLike('6:600', 1),
    )
    .option('--fading <seconds>', 'fade, with a dip about this often', numberBetween(0.1, 1e5))
    .option('--refraction <fraction>', 'bend the ray upward: about 0.03 at 14 MHz and 10 TECU', numberBetween(0, 0.9))
  addFaultOptions(addClutterOptions(addIonosphereOptions(command)))
    .option('--cable-error <ns>', 'add random errors with this SD to the cables', numberBetween(0, 1e9))
    .option('--bits <count>', "the converter's resolution", wholeNumberBetween(2, 24), 16)
    .requiredOption('-o, --output <file>', 'the new .wav file')
    .addHelpText(
      'after',
      examples(
        'simulate --demo busy -o busy.wav',
        'simulate --station hermanus --azimuth 120 --elevation 75 --cn0 30 --duration 60 -o fixed.wav',
        'simulate --station hermanus-7 --tle zacube1.tle --start-time 2015-03-29T20:40:02Z --cn0 25 --duration 480 --keying 7:3 -o pass.wav',
        'simulate --station hermanus --tle zacube1.tle --start-time 2015-03-29T20:40:02Z --cn0 40 --duration 480 --tecu 30 --wander 6 -o day.wav',
        'simulate --station hermanus-7 --azimuth 70 --elevation 35 --waveform am --also 110:35:0:-2:am --cn0 55 --duration 10 -o two.wav',
        'simulate --station hermanus-7 --azimuth 140 --elevation 50 --cn0 25 --static 8:30 --hum 50:6 --duration 60 -o field.wav',
      ),
    )
    .action(run)
}
