import type { Fault, FeedEdit } from '../engine/core/diagnostics'
import type { NameOf } from './doors'

const listed = (items: string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}` : items[0]

/** What is wrong, as a clause. */
export function faultText(fault: Fault): string {
  if (fault.kind === 'iq-exchanged') return 'I and Q are exchanged'
  const names = listed(fault.edits.map(({ element }) => element))
  const are = fault.edits.length > 1 ? 'are' : 'is'
  const where = 'isAtAntennas' in fault && fault.isAtAntennas ? ' at the antennas' : ''
  switch (fault.kind) {
    case 'reversed':
      return `${names} ${are} reversed`
    case 'turned':
      return `the phase of ${names} is turned by ${Math.round(fault.turnDeg > 270 ? fault.turnDeg - 360 : fault.turnDeg)}°`
    case 'late':
      return `${names} is a sample ${fault.samples > 0 ? 'late' : 'early'}`
    case 'swapped':
      return `${names} are swapped${where}`
    case 'shifted':
      return `the elements are all shifted along the channels${where}, with ${fault.edits[0].element} on channel ${fault.edits[0].terms.channel}`
    case 'reordered':
      return `${names} are on each other's channels${where}`
  }
}

const CONTROLS = {
  channel: 'channel',
  cableDelayNs: 'cableDelay',
  audioDelayUs: 'audioDelay',
  phaseOffsetDeg: 'phaseOffset',
} as const

function editText({ element, terms }: FeedEdit, nameOf: NameOf): string {
  const changes = (Object.keys(terms) as (keyof typeof CONTROLS)[]).map(
    (key) => `${nameOf(CONTROLS[key])} to ${Number(terms[key]?.toPrecision(7))}`,
  )
  return `${element}'s ${changes.join(', ')}`
}

/** What to change in the station, as a clause. */
function repairText(fault: Fault, nameOf: NameOf): string {
  if (fault.kind === 'iq-exchanged') return `set ${nameOf('qFirst')} to ${fault.isQFirst}`
  return `set ${fault.edits.map((edit) => editText(edit, nameOf)).join('; ')}`
}

/** More would not be read. */
export const MOST_NAMED_FAULTS = 4

export function faultWarning(faults: Fault[], nameOf: NameOf): string {
  const [first] = faults
  if (faults.length === 1)
    return `It appears that ${faultText(first)}, so these bearings cannot be trusted. Mend the wiring, or in the station ${repairText(first, nameOf)}.`
  const named = faults.slice(0, MOST_NAMED_FAULTS).map((fault) => `${faultText(fault)} (${repairText(fault, nameOf)})`)
  const more = faults.length > named.length ? `; or one of ${faults.length - named.length} more` : ''
  return `The wiring appears to be at fault, so these bearings cannot be trusted. This capture cannot tell which it is: ${named.join('; or ')}${more}. Check the wiring, or record a source in another direction.`
}
