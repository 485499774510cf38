import type { Command } from 'commander'
import { dopplerAt } from '../engine/sky/orbit'
import { findPasses, type Pass } from '../engine/sky/passes'
import { staleWarnings, viewFrom } from '../engine/sky/prediction'
import { type Column, csvTable, textCell } from '../formats/export/csv'
import { formatAzimuth, formatNumber } from '../formats/number'
import { formatTime } from '../formats/time'
import { readOrbit } from '../library/orbits'
import { findStation } from '../library/stations'
import { examples, numberBetween, satelliteOption, startTimeOption, stationOption, tleOption } from './options'
import { deliverCsv } from './output'
import { tell, tellNotices } from './terminal'

interface Options {
  station: string
  tle: string
  satellite?: string
  startTime?: number
  hours: number
  minElevation: number
  output?: string
}

async function listPasses({ startTime: startMs = Date.now(), ...options }: Options): Promise<void> {
  const station = findStation(options.station)
  const orbit = readOrbit(options.tle, options.satellite, startMs)
  const view = viewFrom(station, orbit, startMs)
  tellNotices(staleWarnings(orbit, startMs))
  const passes = findPasses(view, 3600 * options.hours, options.minElevation)
  if (passes.length === 0) tell(`${orbit.name} stays below ${options.minElevation}° for these ${options.hours} hours.`)
  const utc = (timeS: number): string => formatTime(1000 * Math.round(startMs / 1000 + timeS)).replace('.000', '')
  const doppler = (timeS: number): string => formatNumber(dopplerAt(view, station.receiver.carrierHz, timeS).shiftHz, 1)
  const columns: Column<Pass>[] = [
    ['satellite', () => textCell(orbit.name)],
    ['rise_utc', (pass) => utc(pass.riseS)],
    ['peak_utc', (pass) => utc(pass.peakS)],
    ['set_utc', (pass) => utc(pass.setS)],
    ['duration_s', (pass) => formatNumber(pass.setS - pass.riseS, 0)],
    ['peak_elevation_deg', (pass) => formatNumber(pass.peak.elevationDeg, 1)],
    ['rise_azimuth_deg', (pass) => formatAzimuth(pass.rise.azimuthDeg, 1)],
    ['peak_azimuth_deg', (pass) => formatAzimuth(pass.peak.azimuthDeg, 1)],
    ['set_azimuth_deg', (pass) => formatAzimuth(pass.set.azimuthDeg, 1)],
    ['rise_doppler_hz', (pass) => doppler(pass.riseS)],
    ['set_doppler_hz', (pass) => doppler(pass.setS)],
  ]
  await deliverCsv(csvTable(columns, passes), options.output, [options.station, options.tle])
}

export function addPasses(program: Command): void {
  program
    .command('passes')
    .summary("list a satellite's passes over a station")
    .description("Lists a satellite's passes over a station as CSV. Rise and set are where it crosses --min-elevation.")
    .addOption(stationOption())
    .addOption(tleOption().makeOptionMandatory())
    .addOption(satelliteOption())
    .addOption(startTimeOption('when to start looking (default: now)'))
    .option('--hours <hours>', 'how long to look', numberBetween(0.01, 24 * 62), 24)
    .option('--min-elevation <degrees>', 'the lowest elevation that counts', numberBetween(-5, 90), 10)
    .option('-o, --output <file>', 'write to a .csv file')
    .addHelpText(
      'after',
      examples(
        'passes --station hermanus --tle zacube1.tle',
        'passes --station roof.json --tle cubesat.txt --satellite 39417 --hours 72 --min-elevation 45',
      ),
    )
    .action(listPasses)
}
