import { UserError } from '../engine/core/errors'

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le'
  if (bytes[0] === 0 && bytes[1] !== 0) return 'utf-16be'
  return 'utf-8'
}

/** Not UTF-8 at all. A file with some UTF-8 in it is damaged instead, and one with control bytes is not text. */
export function isLegacyText(bytes: Uint8Array): boolean {
  if (encodingOf(bytes) !== 'utf-8') return false
  const lenient = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)
  return lenient.includes('\ufffd') && !/[^\t\n\r -~\ufffd]/.test(lenient)
}

/** Text as editors and spreadsheets save it, with line feeds only and no byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n')
  } catch {
    // Unless it streams, Node decodes this as Latin-1, which has no dashes or curly quotes.
    if (isLegacyText(bytes))
      return new TextDecoder('windows-1252').decode(bytes, { stream: true }).replace(/\r\n?/g, '\n')
    const lenient = new TextDecoder(encodingOf(bytes)).decode(bytes)
    const line = lenient.slice(0, lenient.indexOf('\ufffd')).split('\n').length
    throw new UserError(`line ${line} is not UTF-8, UTF-16 or Windows-1252 text. Save the file as UTF-8.`)
  }
}

export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new UserError('the file is empty.')
  try {
    return JSON.parse(text)
  } catch (error) {
    const message = (error as Error).message.replace(/\s+/g, ' ')
    const position = /at position (\d+)/.exec(message)
    const where = position ? ` on line ${text.slice(0, Number(position[1])).split('\n').length}` : ''
    throw new UserError(
      `it is not valid JSON${where} (${message.replace(/ (in JSON )?at position.*/, '')}). ` +
        'Look for a missing or extra comma, curly quotes, or a decimal comma.',
    )
  }
}
