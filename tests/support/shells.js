// A pass through a layer, traced with Snell's law across thin shells. It shares no ray code with the product.
import { satelliteView } from '../../main/engine/sky/orbit'
import { ORBIT, START_MS } from './orbit'
import { CARRIER_HZ, stationFile } from './signal'

const [C, EARTH_M, SHELL_M, KNOT_S] = [299_792_458, 6_371e3, 4e3, 4]
const chapman = (z) => Math.exp((1 - z - Math.exp(-z)) / 2)

/** Electrons in a cubic metre against height, for a peak of 1. */
export const PROFILES = {
  chapman: (h) => chapman((h - 320e3) / 55e3),
  slab: (h) => Number(h > 200e3 && h < 420e3),
  'E and F': (h) => chapman((h - 280e3) / 50e3) + 0.2 * chapman((h - 110e3) / 10e3),
  'heavy topside': (h) => chapman((h - 330e3) / (h > 330e3 ? 120e3 : 50e3)),
}

function shellsBelow(topM) {
  const count = Math.ceil(topM / SHELL_M)
  return Array.from({ length: count }, (_, k) => [k * SHELL_M, Math.min(topM, (k + 1) * SHELL_M)])
}

/** Straight chords, from a launch elevation: the angle gone round the Earth, and the phase path. */
function shoot(shells, elevationRad) {
  let [zenith, index, angle, pathM] = [Math.PI / 2 - elevationRad, 1, 0, 0]
  for (const { inner, outer, n } of shells) {
    const sine = (index * Math.sin(zenith)) / n
    if (!(sine < 1)) return { angle: Infinity }
    zenith = Math.asin((sine * inner) / outer)
    const turn = Math.asin(sine) - zenith
    pathM += n * Math.sqrt((outer - inner) ** 2 + 4 * inner * outer * Math.sin(turn / 2) ** 2)
    angle += turn
    index = n
  }
  return { angle, pathM }
}

/** To first order, the phase path that a content growing eastward adds along the straight line from a receiver. */
function tiltPathM(density, eastwardPerM, receiver, satellite) {
  const steps = 400
  const lengthM = Math.hypot(...satellite.map((x, i) => x - receiver[i]))
  let total = 0
  for (let k = 0.5; k < steps; k++) {
    const [x, y, z] = receiver.map((from, i) => from + ((satellite[i] - from) * k) / steps)
    total += density(Math.hypot(x, y, z + EARTH_M) - EARTH_M) * eastwardPerM * x
  }
  return (-40.308 * total * lengthM) / steps / CARRIER_HZ ** 2
}

/** ZACUBE-1's beacon through `tecu` below it, as a source for `render`. */
export function refracted(tecu, { profile = 'chapman', offsetHz = 12, driftHz = 3, eastwardPerM = 0 } = {}) {
  const view = satelliteView(ORBIT, stationFile([]).site, START_MS)
  const positionAt = (t) => view(t).direction.map((x) => x * view(t).rangeM)
  const heightOf = ([x, y, z]) => Math.hypot(x, y, z + EARTH_M) - EARTH_M
  const column = shellsBelow(heightOf(positionAt(240))).reduce(
    (total, [low, high]) => total + PROFILES[profile]((low + high) / 2) * (high - low),
    0,
  )
  const density = (h) => (PROFILES[profile](h) * tecu * 1e16) / column

  function trace(t) {
    const place = positionAt(t)
    const [x, y, z] = place
    const angle = Math.atan2(Math.hypot(x, y), z + EARTH_M)
    const shells = shellsBelow(heightOf(place)).map(([low, high]) => ({
      inner: EARTH_M + low,
      outer: EARTH_M + high,
      n: Math.sqrt(1 - (80.616 * density((low + high) / 2)) / CARRIER_HZ ** 2),
    }))
    let [low, high] = [0, Math.PI / 2]
    while (high - low > 1e-10) {
      const middle = (low + high) / 2
      if (shoot(shells, middle).angle > angle) low = middle
      else high = middle
    }
    const tilt = (east, north) => eastwardPerM && tiltPathM(density, eastwardPerM, [east, north, 0], place)
    // A ray that grazes the peak runs along it for the rest of the way.
    const shot = shoot(shells, high)
    const pathM = shot.pathM + EARTH_M * Math.cos(high) * (angle - shot.angle)
    const level = Math.cos(high) / Math.hypot(x, y)
    return [level * x - (tilt(1, 0) - tilt(0, 0)), level * y - (tilt(0, 1) - tilt(0, 0)), pathM + tilt(0, 0)]
  }

  const knots = new Map()
  const knot = (k) => knots.get(k) ?? knots.set(k, trace(k * KNOT_S)).get(k)
  function between(t, part) {
    const k = Math.floor(t / KNOT_S)
    const x = t / KNOT_S - k
    const [a, b, c, d] = [knot(k - 1)[part], knot(k)[part], knot(k + 1)[part], knot(k + 2)[part]]
    return b + x * (c - b) + (x * (x - 1) * ((2 - x) * (a - 2 * b + c) + (1 + x) * (b - 2 * c + d))) / 6
  }
  return {
    direction(t) {
      const [east, north] = [between(t, 0), between(t, 1)]
      return [east, north, Math.sqrt(1 - east ** 2 - north ** 2)]
    },
    cycles: (t) => offsetHz * t + (driftHz * t * t) / 960 - (between(t, 2) * CARRIER_HZ) / C,
    amplitude: () => 1,
  }
}
