import { memoize } from '../engine/core/memoize'

/** Each kind of quantity's spellings, in lower case with spaces taken out, and their sizes in the kind's base unit. */
const SPELLINGS = {
  'a frequency': {
    'hz hertz sps sa/s s/s': 1,
    'khz k kilohertz ksps ksa/s ks/s': 1e3,
    'mhz megahertz msps msa/s ms/s': 1e6,
    'ghz g gigahertz': 1e9,
  },
  'a duration': {
    'ps picosecond picoseconds': 1e-12,
    'ns nsec nanosecond nanoseconds': 1e-9,
    'us usec microsecond microseconds': 1e-6,
    'ms msec millisecond milliseconds': 1e-3,
    's sec secs second seconds': 1,
    'min mins minute minutes': 60,
    'h hr hrs hour hours': 3600,
    'd day days': 86_400,
  },
  'a length': {
    'mm millimetre millimetres millimeter millimeters millimetro millimetros': 1e-3,
    'cm centimetre centimetres centimeter centimeters centimetro centimetros zentimeter': 1e-2,
    'm metre metres meter meters metro metros': 1,
    'km kilometre kilometres kilometer kilometers': 1e3,
    'in inch inches zoll " ″ ”': 0.0254,
    "ft foot feet usft ftus fuß pieds ' ′ ’": 0.3048,
    'yd yds yard yards': 0.9144,
  },
  'an angle': { '° º deg degs degree degrees': 1, 'rad radian radians': 180 / Math.PI, 'gon gons': 0.9 },
  'a speed': { 'm/s': 1, 'km/s': 1e3, 'km/h': 1 / 3.6, 'ft/s': 0.3048 },
  'a drift': { 'hz/s': 1, 'khz/s': 1e3, 'hz/min': 1 / 60 },
  'a ratio in decibels': { db: 1 },
  'a C/N0': { 'db-hz dbhz db/hz': 1 },
  'an electron content': { tecu: 1 },
  'a magnetic field': { nt: 1, ut: 1e3 },
} as const

export type Kind = keyof typeof SPELLINGS

/** The units in which values are wanted. `°N` and `°E` are degrees that may also name a hemisphere. */
export const UNITS = {
  Hz: ['a frequency', 1],
  MHz: ['a frequency', 1e6],
  ns: ['a duration', 1e-9],
  µs: ['a duration', 1e-6],
  s: ['a duration', 1],
  h: ['a duration', 3600],
  m: ['a length', 1],
  km: ['a length', 1e3],
  '°': ['an angle', 1],
  '°N': ['an angle', 1],
  '°E': ['an angle', 1],
  'm/s': ['a speed', 1],
  'Hz/s': ['a drift', 1],
  dB: ['a ratio in decibels', 1],
  'dB-Hz': ['a C/N0', 1],
  TECU: ['an electron content', 1],
  nT: ['a magnetic field', 1],
} as const satisfies Record<string, readonly [Kind, number]>

/** Empty for a plain number. */
export type Unit = keyof typeof UNITS | ''

/** Made on first use, since a table asks about every word in it. */
const sizesOf = memoize(
  (kind: Kind) =>
    new Map(
      Object.entries(SPELLINGS[kind]).flatMap(([names, size]) =>
        names.split(' ').map((name): [string, number] => [name, size]),
      ),
    ),
)

/** How many of the kind's base unit this spelling is, if it is of that kind. */
export function sizeOf(spelling: string, kind: Kind): number | undefined {
  // Alone, only the capital is mega: `20m` is how people name a band by its wavelength.
  if (kind === 'a frequency' && spelling === 'M') return 1e6
  const key = spelling
    .replace(/[µμ]/, 'u')
    .toLowerCase()
    .replace(/\s|\.$/g, '')
  return sizesOf(kind).get(key)
}

export const kindOf = (spelling: string): Kind | undefined =>
  (Object.keys(SPELLINGS) as Kind[]).find((kind) => sizeOf(spelling, kind) !== undefined)

const LABELS = new Map<string, Unit>([
  ['° N', '°N'],
  ['° E', '°E'],
  ['hours', 'h'],
  ['μs', 'µs'],
])

/** The unit that a field's label shows, as in `° clockwise` or `ns SD`. */
export function unitOfLabel(label = ''): Unit {
  const [word] = label.split(' ')
  return LABELS.get(label) ?? (Object.hasOwn(UNITS, word) ? (word as Unit) : '')
}
