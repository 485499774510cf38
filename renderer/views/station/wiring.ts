import type { Element, Feed, Station } from '../../../main/engine/array/station'

const feedsIn = (elements: Element[]): Feed[] =>
  elements.flatMap((element) => (element.secondLoop ? [element, element.secondLoop] : [element]))

/** What a channel of the capture is wired to. */
export function nameOfChannel({ elements, receiver }: Station, captureChannel: number): string | undefined {
  const isIq = receiver.sampling === 'iq'
  const channel = isIq ? Math.ceil(captureChannel / 2) : captureChannel
  const part = isIq ? (captureChannel % 2 ? ' I' : ' Q') : ''
  const element = elements.find(
    (candidate) => candidate.channel === channel || candidate.secondLoop?.channel === channel,
  )
  return element && `${element.name}${element.channel === channel ? '' : ' E–W'}${part}`
}

export function freeChannel(elements: Element[]): number {
  const used = feedsIn(elements).map((feed) => feed.channel)
  return Array.from({ length: used.length + 1 }, (_, i) => i + 1).find((channel) => !used.includes(channel)) as number
}

/** Moves a feed to another channel. One that is there already takes its place, so no two ever share. */
export function swapChannels(elements: Element[], a: number, b: number): Element[] {
  const swapped = <T extends Feed>(feed: T): T => ({
    ...feed,
    channel: feed.channel === a ? b : feed.channel === b ? a : feed.channel,
  })
  return elements.map((element) => ({
    ...swapped(element),
    secondLoop: element.secondLoop && swapped(element.secondLoop),
  }))
}
