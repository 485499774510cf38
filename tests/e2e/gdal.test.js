// GDAL reads the maps, and PROJ, inside it, says where their lines point.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { csvParse } from 'd3-dsv'
import { describe, expect, test } from 'vitest'
import { run, runCsv } from '../support/cli'
import { newFolder, save, saveWav } from '../support/files'
import { apartDeg, ell, fixedTone, render, stationFile, unit } from '../support/signal'

const NAME = '=1+1 <b>Ω & "café"</b> ]]> \\ &amp; 📡'
const CAPTURE_NAME = "Tom & Jerry's ]] é.wav"
const START = '2015-03-29T20:40:02Z'
const [SECONDS, SURE_ROWS] = [5, 4]
const HERMANUS = { latitudeDeg: -34.42, longitudeDeg: 19.24, altitudeM: 20 }

/** GDAL reports what it had to forgive as warnings, so there must be none. */
function gdal(program, args, input) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: 'utf8', input })
  if (error) throw new Error(`${program} is needed, from GDAL: ${error.message}`)
  expect([status, stderr]).toEqual([0, ''])
  return stdout
}

/** Every layer's features, each with the `pieces` of its geometry as lists of [longitude, latitude, altitude]. */
function featuresIn(path) {
  const layers = [...gdal('ogrinfo', ['-ro', '-so', '-al', path]).matchAll(/^Layer name: (.*)$/gm)]
  return layers.flatMap(([, layer]) =>
    csvParse(gdal('ogr2ogr', ['-f', 'CSV', '-lco', 'GEOMETRY=AS_WKT', '/vsistdout/', path, layer]), (row) => ({
      ...row,
      pieces: row.WKT.match(/(?<=\()[^()]+/g).map((piece) => piece.split(',').map((one) => one.split(' ').map(Number))),
    })),
  )
}

/** Metres east, north and up from the site, on the WGS 84 ellipsoid. */
function seenFrom({ latitudeDeg, longitudeDeg, altitudeM }, positions) {
  const steps = [
    '+proj=unitconvert +xy_in=deg +xy_out=rad',
    '+proj=cart +ellps=WGS84',
    `+proj=topocentric +ellps=WGS84 +lat_0=${latitudeDeg} +lon_0=${longitudeDeg} +h_0=${altitudeM}`,
  ]
  const input = positions.map((position) => `${position.join(' ')}\n`).join('')
  return gdal('gdaltransform', ['-ct', `+proj=pipeline +step ${steps.join(' +step ')}`], input)
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number))
}

function exported(extension, site, azimuthDeg, elevationDeg) {
  const station = stationFile(ell(10), { top: { name: NAME, site } })
  const source = { ...fixedTone(azimuthDeg, elevationDeg), amplitude: (t) => Number(t < SURE_ROWS) }
  const capture = saveWav(render(station, [source], { seconds: SECONDS, cn0: 65 }), CAPTURE_NAME)
  const args = ['analyze', capture, '--station', save('station.json', station), '--start-time', START]
  const path = join(newFolder(), `track.${extension}`)
  expect(run([...args, '--mean', '-o', path]).status).toBe(0)
  return { path, args, features: featuresIn(path) }
}

describe.each(['kml', 'geojson'])('GDAL reads our %s', (extension) => {
  test("with the site, users' text and every sure row's fields", () => {
    const { path, args, features } = exported(extension, HERMANUS, 120, 35)
    const [site, ...lines] = features
    const mean = lines.pop()
    expect([site.Name ?? site.name, site.pieces]).toEqual([NAME, [[[19.24, -34.42, 20]]]])
    const summary = gdal('ogrinfo', ['-ro', '-so', '-al', path])
    if (extension === 'kml') expect(summary).toContain(`Layer name: ${CAPTURE_NAME}\n`)
    else {
      expect(site.capture).toBe(CAPTURE_NAME)
      expect(summary).toMatch(/^utc: DateTime.*^source: Integer.*^status: String.*^azimuth_deg: Real/ms)
    }

    expect(lines).toHaveLength(SURE_ROWS)
    const rows = runCsv(args)
    lines.forEach((line, i) => {
      expect(line).toMatchObject({ status: 'ok', source: '1', flags: 'uncalibrated' })
      expect(extension === 'kml' ? line.timestamp : line.utc).toBe(`2015/03/29 20:40:0${2 + i}.500+00`)
      expect([line.time_s, line.azimuth_deg, line.elevation_deg, line.frequency_hz].map(Number)).toEqual(
        [i + 0.5, 120, 35, 14_099_000].map((value) => expect.closeTo(value, 0.5)),
      )
      for (const column of ['azimuth_deg', 'elevation_deg', 'azimuth_sd_deg', 'elevation_sd_deg', 'cn0_dbhz'])
        expect(Number(line[column])).toBe(Number(rows[i][column]))
    })

    expect([mean.mean_azimuth_deg, mean.mean_rows].map(Number)).toEqual([expect.closeTo(120, 1), SURE_ROWS])
    const [[eastM, northM]] = seenFrom(HERMANUS, mean.pieces[0].slice(-1))
    expect((Math.atan2(eastM, northM) * 180) / Math.PI).toBeCloseTo(120, 0.3)
  })

  test.each([
    ['at Hermanus', HERMANUS, 225, 20],
    ['across the antimeridian', { latitudeDeg: 52, longitudeDeg: 177, altitudeM: 900 }, 70, 30],
    ['at the South Pole', { latitudeDeg: -90, longitudeDeg: 0, altitudeM: 2835 }, 130, 40],
  ])('with lines that run 1000 km toward the source, %s', (_, site, azimuthDeg, elevationDeg) => {
    const positions = exported(extension, site, azimuthDeg, elevationDeg).features[1].pieces.flat()
    expect(positions.filter(([longitudeDeg]) => Math.abs(longitudeDeg) > 180)).toEqual([])
    const [start, ...places] = seenFrom(site, positions)
    expect(Math.hypot(...start)).toBeLessThan(1)
    expect(Math.hypot(...places.at(-1)) / 1e6).toBeCloseTo(1, 2)
    // The lines are drawn over a sphere, which is up to 0.2° from the ellipsoid.
    for (const place of places) {
      const direction = place.map((metres) => metres / Math.hypot(...place))
      expect(apartDeg(direction, unit(azimuthDeg, elevationDeg))).toBeLessThan(0.25)
    }
  })
})
