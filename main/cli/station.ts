import { type Command, Option } from 'commander'
import { calibrationTime } from '../engine/array/calibration-basis'
import type { Station } from '../engine/array/station'
import { UserError } from '../engine/core/errors'
import { misfitOf } from '../formats/station/fit'
import { SHAPES, type Shape, SIZE_NAMES } from '../formats/station/layouts'
import { isSameName } from '../formats/station/library-entry'
import { PRESET_IDS, presetStation } from '../formats/station/presets'
import {
  buildStation,
  feedsIn,
  guessSampling,
  KRAKEN,
  type Layout,
  MEDIA,
  type Medium,
  SAMPLINGS,
  type Sampling,
} from '../formats/station/recipe'
import { formatStation } from '../formats/station/station-file'
import { openCapture } from '../library/captures'
import { dataFolder } from '../library/data-folder'
import { readTextFile } from '../library/files/read'
import { protectInputs, requireExtension, writeAtomically } from '../library/files/write'
import { createLibrary } from '../library/station-library'
import { findStation, readStation } from '../library/stations'
import { examples, numberBetween, wholeNumberBetween } from './options'
import { addRawOptions, type RawOptions, rawFrom } from './raw-options'
import { note, print, printable, warn } from './terminal'

interface NewOptions extends Partial<Record<Shape, number | true>>, RawOptions {
  medium?: Medium
  table?: string
  krakensdr?: boolean
  diameter?: number
  spacing?: number
  side?: number
  heading: number
  anticlockwise?: boolean
  capture?: string[]
  tuned?: number
  sampling?: Sampling
  waveSpeed?: number
  name?: string
  output?: string
}

const SIZES = ['diameter', 'spacing', 'side'] as const

async function deliver(station: Station, output: string | undefined, inputs: string[]): Promise<void> {
  if (!output) return print(formatStation(station))
  protectInputs(output, inputs)
  requireExtension(output, ['json'])
  await writeAtomically(output, formatStation(station))
}

function layoutOf(options: NewOptions, feeds?: number): Layout {
  const given = ([...SHAPES, 'table', 'krakensdr'] as const).filter((key) => options[key] !== undefined)
  if (given.length !== 1) throw new UserError('Give one of --ring, --line, --l, --square, --table and --krakensdr.')
  if (options.table !== undefined) return { table: readTextFile(options.table, (text) => text) }
  const shape = options.krakensdr ? 'ring' : (given[0] as Shape)
  const size = SIZE_NAMES[shape].toLowerCase() as (typeof SIZES)[number]
  const sizeM = options[size]
  if (sizeM === undefined || SIZES.some((other) => other !== size && options[other] !== undefined))
    throw new UserError(`Give the size of --${given[0]} with --${size} alone, in metres.`)
  const stated = options.krakensdr ? KRAKEN.count : options[shape]
  const count = stated === true ? feeds : stated
  if (count === undefined) throw new UserError(`Give the number of elements, as in --${shape} 4, or --capture.`)
  return { shape, count, sizeM, isAnticlockwise: options.anticlockwise }
}

async function makeStation(options: NewOptions): Promise<void> {
  if (options.raw && !options.capture) throw new UserError('--raw describes the files of --capture, so it needs them.')
  // Here a rate means something without --raw too.
  const raw = rawFrom(options.raw ? options : { channels: options.channels })
  const capture = options.capture && openCapture(options.capture, { raw })
  const summary = capture?.summary
  const medium = options.krakensdr ? 'radio' : options.medium
  if (!medium) throw new UserError(`Give --medium: ${Object.keys(MEDIA).join(', ')}.`)
  if (medium !== 'radio' && (options.tuned !== undefined || options.sampling))
    throw new UserError('--tuned and --sampling are only for --medium radio.')
  const sampleRateHz = options.rate ?? summary?.sampleRateHz
  if (!sampleRateHz) throw new UserError('Give --capture or --rate, from which the band to search is chosen.')
  const tunedHz = options.tuned ?? summary?.metadata.frequency?.hz
  if (medium === 'radio' && tunedHz === undefined)
    throw new UserError('Give --tuned: the frequency that the receiver was tuned to, or 0 for direct sampling.')
  const guessed = options.krakensdr ? 'iq' : summary && medium === 'radio' ? guessSampling(summary) : undefined
  const sampling = options.sampling ?? guessed
  const station = buildStation({
    medium,
    layout: layoutOf(options, summary && feedsIn(summary.channels, sampling)),
    headingDeg: options.heading,
    sampleRateHz,
    sampling,
    tunedHz,
    waveSpeedMps: options.waveSpeed,
    name: options.name ?? (options.krakensdr ? KRAKEN.name : undefined),
    notes: options.krakensdr ? KRAKEN.notes : undefined,
  })
  const misfit = summary && misfitOf(station, summary)
  if (misfit) throw new UserError(`${summary.paths[0]}: the station would not fit: ${misfit}.`)
  await deliver(station, options.output, [...(capture?.files ?? []), ...(options.table ? [options.table] : [])])
}

function addNew(station: Command): void {
  const [count, metres] = [wholeNumberBetween(2, 64), numberBetween(1e-4, 1e4)]
  const command = station
    .command('new')
    .summary('describe an array by its medium, shape and size')
    .description("Makes a station. A shape's count, the rate and the tuning come from the capture unless given.")
    .addOption(new Option('--medium <kind>', 'what the waves travel in').choices(Object.keys(MEDIA)))
    .option('--ring [count]', 'evenly round a circle; needs --diameter', count)
    .option('--line [count]', 'evenly along a line; needs --spacing', count)
    .option('--l [count]', 'a corner, one arm, then another at a right angle; needs --spacing', count)
    .option('--square [count]', 'evenly round a square, from a corner; needs --side', count)
    .option('--table <file>', 'rows of metres east, north and perhaps up, or a CSV as for --antennas')
    .addOption(new Option('--krakensdr', "a KrakenSDR's ring of five; needs --diameter").conflicts('medium'))
    .option('--diameter <metres>', 'of a ring', metres)
    .option('--spacing <metres>', 'between neighbours in a line or an L', metres)
    .option('--side <metres>', 'of a square', metres)
    .option(
      '--heading <degrees>',
      "where element 1 lies from the middle, an L's first arm runs, or a table's north points",
      numberBetween(-360, 360),
      0,
    )
    .addOption(new Option('--anticlockwise', 'the channels run anticlockwise, seen from above').conflicts('table'))
    .option('--capture <file...>', 'a capture made with the array')
    .option('--rate <hz>', 'the sample rate', numberBetween(1e-3, 2e8))
  addRawOptions(command)
    .option('--tuned <hz>', "a radio's tuning; 0 for direct sampling", numberBetween(0, 1e12))
    .addOption(new Option('--sampling <kind>', 'I/Q pairs, or real above or below the tuning').choices(SAMPLINGS))
    .option('--wave-speed <m/s>', "instead of the medium's usual one", numberBetween(1e-3, 3e8))
    .option('--name <text>', "the station's name")
    .option('-o, --output <file.json>', 'write it here instead of printing it')
    .addHelpText(
      'after',
      examples(
        'station new --medium air --ring 6 --diameter 0.1 --capture talk.wav -o ring.json',
        'station new --krakensdr --diameter 0.4 --tuned 433.9e6 --rate 2.4e6 -o car.json',
      ),
    )
    .action(makeStation)
}

async function listStations(): Promise<void> {
  await print(PRESET_IDS.map((id) => `${id.padEnd(20)}${presetStation(id)?.name}\n`).join(''))
  const { entries, problems } = createLibrary(dataFolder()).read()
  const lines = entries
    .filter((entry) => !entry.removed)
    .flatMap(({ station, calibrations }) => [
      `${station.name.padEnd(19)} Yours: ${station.elements.length} elements, ${station.calibration ? `calibrated ${calibrationTime(station)}` : 'not calibrated'}`,
      ...calibrations.map((one) => `  ${station.name}@${calibrationTime(one)}  ${one.calibration.method}`),
    ])
  await print(printable(lines.map((line) => `${line}\n`).join('')))
  problems.forEach(warn)
}

async function addToLibrary(path: string, options: { name?: string }): Promise<void> {
  const read = readStation(path)
  const name = (options.name ?? read.name).trim()
  if (!name || name.length > 200) throw new UserError('Give --name, with 1 to 200 characters.')
  const library = createLibrary(dataFolder())
  await library.keep({ ...read, name }, 'used')
  const kept = library.read().entries.find((entry) => isSameName(entry.station.name, name))?.station
  if (!kept) return note(`${name} is a preset, which needs no keeping. Give --name for a copy of your own.`)
  note(`${name} is in your library.`)
  if (calibrationTime(kept) !== calibrationTime(read))
    note(`That name still gives the later calibration, of ${calibrationTime(kept)}.`)
  if (PRESET_IDS.includes(name.toLowerCase()))
    warn(`--station ${name} means the preset. Give --name to reach this one by another name.`)
}

export function addStation(program: Command): void {
  const station = program
    .command('station')
    .summary('make, keep, list and show stations')
    .description('Makes and shows stations, which say where the elements of an array are.')
    .addHelpText(
      'after',
      examples('station list', 'station add roof.json', 'station show uma-8 -o desk.json', 'station help new'),
    )
  addNew(station)
  station.command('list').description('list the presets, and your library with its calibrations').action(listStations)
  station
    .command('add')
    .description('keep a station file, with its calibration, in your library')
    .argument('<file>')
    .option('--name <text>', "instead of the station's own")
    .action(addToLibrary)
  station
    .command('show')
    .description('print a preset, a station file or a station of your library in full')
    .argument('<file|preset>')
    .option('-o, --output <file.json>', 'write it here instead of printing it')
    .action((name: string, { output }: { output?: string }) =>
      deliver(findStation(name), output, PRESET_IDS.includes(name.toLowerCase()) ? [] : [name]),
    )
}
