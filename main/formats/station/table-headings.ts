// What the headings of an antenna table mean.
import { type Measure, type Unit, unitOf } from './table-units'

/** In any case, and without spaces or punctuation. A unit may follow. */
const HEADINGS = {
  name: /^(name|label|(antenna|ant|element|point|mic|microphone|sensor|station)(name)?)$/,
  id: /^(antenna|ant|element|point|pt|mic)?(id|no|nr|num|number|index)$/,
  channel: /^(rx|receiver|adc|audio)?(channel|chan|ch|input)(no|nr|number)?$/,
  east: /^(offset|delta|d|δ|local|pos|position)?(east|easting|e|x|ost|xeast|eastx)(ings|s|offset|pos|position)?$/,
  north: /^(offset|delta|d|δ|local|pos|position)?(north|northing|n|y|nord|ynorth|northy)(ings|s|offset|pos|position)?$/,
  up: /^(offset|delta|d|δ|local|pos|position|antenna)?(up|u|height|h|z|zup|altitude|alt|elevation|elev|höhe)(offset)?$/,
  latitude: /^(gps)?(latitude|lat)(wgs)?$/,
  longitude: /^(gps)?(longitude|long|lon|lng)(wgs)?$/,
  range: /^(horizontal|horiz)?(range|distance|dist|radius)$/,
  bearing: /^(true)?(bearing|brg|azimuth|az)(true|degtrue|°true|°t)?$/,
  delay: /^(cable)?delay$/,
  length: /^(cable|coax|feed|feeder|feedline)?(length|len)$/,
  velocityFactor: /^(cable)?(velocityfactor|velfactor|vf)$/,
  audioDelay: /^audio(delay)?$/,
  phase: /^phase(offset)?$/,
  unit: /^units?$/,
}
export type Field = keyof typeof HEADINGS

export const MEASURES: Partial<Record<Field, Measure>> = {
  east: 'length',
  north: 'length',
  up: 'length',
  range: 'length',
  length: 'length',
  latitude: 'angle',
  longitude: 'angle',
  bearing: 'angle',
  phase: 'angle',
  delay: 'time',
  audioDelay: 'time',
  velocityFactor: 'ratio',
}

/** The ways to give a position, the most direct first. */
export const POSITION_PAIRS: Field[][] = [
  ['east', 'north'],
  ['latitude', 'longitude'],
  ['range', 'bearing'],
]

export interface Column {
  heading: string
  field?: Field
  unit?: Unit
}

const LONGEST_HEADING = 60

const fieldOf = (word: string): Field | undefined =>
  (Object.keys(HEADINGS) as Field[]).find((field) => HEADINGS[field].test(word))

export function columnOf(heading: string): Column {
  if (heading.length > LONGEST_HEADING || !/[\p{L}#№]/u.test(heading)) return { heading }
  if (/^(#|№|n[°º])$/i.test(heading)) return { heading, field: 'id' }
  const word = heading.toLowerCase().replace(/[^\p{L}°%'′"″]/gu, '')
  const whole = fieldOf(word)
  if (whole) return { heading, field: whole }
  // The longest unit first, so that "mm" is not taken for "m".
  for (let cut = 1; cut < word.length; cut++) {
    const unit = unitOf(word.slice(cut))
    if (!unit) continue
    const stem = word.slice(0, cut)
    const ofCable = /^(cable|coax)$/.test(stem) && (unit.measure === 'time' ? 'delay' : 'length')
    const field = ofCable || (fieldOf(stem) ?? fieldOf(stem.replace(/in$/, '')))
    if (field && MEASURES[field] === unit.measure) return { heading, field, unit }
  }
  return { heading }
}

const HARMLESS =
  /type|serial|model|date|note|comment|remark|err|sigma|σ|std|accura|precis|uncert|toler|rms|loss|diam|colou?r|imped|\b(id|no|sd)\b/i
const WEIGHTY =
  /east|north|west|south|h[ei]{2}gh?t|depth|down|elev|alti|del[ae]y|dealy|len[gth]{2}|phase|cable|coax|feed|velo|offset|chan|port\b|input|slope|zenith|\b(up|[xyz]|vf|rx|ch|ns|[uµμ]s|m|cm|mm|ft|deg)\b/i

/** Whether a column of numbers that is not understood might move an antenna, or delay its signal. */
export function mayMatter(heading: string): boolean {
  const words = heading.replaceAll('_', ' ')
  return WEIGHTY.test(words) && !HARMLESS.test(words)
}
