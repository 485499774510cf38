/** What one request may be. Copying or validating more could overflow a thread's stack, or fill its memory. */
export const MOST_REQUEST_BYTES = 32 * 2 ** 20
const MOST_NESTING = 32
export const MOST_VALUES = 250_000
export const MOST_CALLS = 128

export const REFUSALS = {
  size: `The request is over ${MOST_REQUEST_BYTES / 2 ** 20} MB, or does not state its length.`,
  nesting: `The request is nested more than ${MOST_NESTING} deep.`,
  values: `The request holds more than ${MOST_VALUES} values.`,
  calls: `Skybearing is busy: it takes ${MOST_CALLS} calls at once. Try again when some have ended.`,
}

/** Why JSON text is too much to parse, if it is. */
export function excessOfJson(text: string): string | undefined {
  let [depth, values, isQuoted] = [0, 1, false]
  for (let i = 0; i < text.length; i++) {
    const character = text[i]
    if (character === '"') isQuoted = !isQuoted
    else if (isQuoted) i += Number(character === '\\')
    else if (character === ']' || character === '}') depth--
    else if (character === ',' && ++values > MOST_VALUES) return REFUSALS.values
    else if ((character === '[' || character === '{') && ++depth > MOST_NESTING) return REFUSALS.nesting
  }
  return undefined
}

/** Why a call's parameters are too much to pass on, if they are. A circle counts as nesting. */
export function excessOf(params: unknown): string | undefined {
  let [values, bytes] = [0, 0]
  function visit(value: unknown, depth: number): string | undefined {
    if (++values > MOST_VALUES) return REFUSALS.values
    if (typeof value === 'string') bytes += value.length
    if (ArrayBuffer.isView(value)) bytes += value.byteLength
    if (bytes > MOST_REQUEST_BYTES) return REFUSALS.size
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return undefined
    if (depth > MOST_NESTING) return REFUSALS.nesting
    for (const inner of Object.values(value)) {
      const excess = visit(inner, depth + 1)
      if (excess) return excess
    }
    return undefined
  }
  return visit(params, 1)
}
