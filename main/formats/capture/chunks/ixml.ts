import { formatXml, parseXml, type XmlNode } from '../../xml'
import type { Metadata } from '../metadata'

export function readIxml(bytes: Uint8Array, channels: number): Metadata {
  const tracks = parseXml(new TextDecoder().decode(bytes), ['TRACK']).BWFXML?.TRACK_LIST?.TRACK
  const names = Array<string>(channels).fill('')
  for (const [position, track] of (Array.isArray(tracks) ? (tracks as XmlNode[]) : []).entries()) {
    const index = Number(track?.INTERLEAVE_INDEX ?? position + 1) - 1
    if (index in names && typeof track?.NAME === 'string') names[index] = String(track.NAME).slice(0, 200)
  }
  return names.some(Boolean) ? { channelNames: { names, from: 'the iXML chunk' } } : {}
}

export function writeIxml(names: string[]): Uint8Array {
  const TRACK = names.map((NAME, i) => ({ CHANNEL_INDEX: i + 1, INTERLEAVE_INDEX: i + 1, NAME }))
  return Buffer.from(formatXml({ BWFXML: { IXML_VERSION: '1.61', TRACK_LIST: { TRACK_COUNT: names.length, TRACK } } }))
}
