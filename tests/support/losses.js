import { formatChunk, pcm16, riff, riffChunk, save } from './files'

/** A WAV with these cue labels, as a version 1 recording marks its losses. */
export function saveMarked({ samples, channels, rateHz }, labels, name = 'marked.wav') {
  const texts = labels.map((label, i) =>
    riffChunk('labl', Buffer.concat([Buffer.of(i + 1, 0, 0, 0), Buffer.from(`${label}\0`)])),
  )
  const list = riffChunk('LIST', Buffer.concat([Buffer.from('adtl'), ...texts]))
  return save(name, riff(formatChunk(channels, rateHz), list, riffChunk('data', pcm16(samples))))
}

/** A signal with each [fromS, lostS] cut out and marked. The marks round their lengths to a millisecond. */
export function saveWithLosses(signal, losses, name) {
  const { channels, rateHz } = signal
  const samples = signal.samples.slice()
  let [stored, next] = [0, 0]
  const keepUpTo = (frame) => {
    samples.copyWithin(stored * channels, next * channels, frame * channels)
    stored += frame - next
  }
  const labels = losses.map(([fromS, lostS]) => {
    keepUpTo(Math.round(fromS * rateHz))
    next = Math.round((fromS + lostS) * rateHz)
    return `Overrun at ${stored}, ${lostS.toFixed(3)} s lost`
  })
  keepUpTo(samples.length / channels)
  return saveMarked({ ...signal, samples: samples.subarray(0, stored * channels) }, labels, name)
}
