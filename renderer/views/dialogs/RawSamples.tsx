import { useState } from 'preact/hooks'
import { frameBytesOf, HIGHEST_RATE_HZ, MOST_CHANNELS } from '../../../main/formats/capture/layout'
import { RAW_TYPE_IDS, RAW_TYPES, type RawFormat } from '../../../main/formats/capture/raw-format'
import { durationText } from '../../../plots/format'
import { Dialog } from '../../components/Dialog'
import { NumberField, Select } from '../../components/fields'
import { Button } from '../../components/parts'
import { fileName } from '../../service/files'

/** A description, before its rate has been typed. */
export type RawDraft = Omit<RawFormat, 'sampleRateHz'> & { sampleRateHz?: number }

export const completed = ({ sampleRateHz, ...rest }: RawDraft): RawFormat | undefined =>
  sampleRateHz === undefined ? undefined : { ...rest, sampleRateHz }

export function RawFields({ draft, onChange }: { draft: RawDraft; onChange(draft: RawDraft): void }) {
  const { isComplex } = RAW_TYPES[draft.type]
  return (
    <>
      <Select
        label="Samples"
        value={draft.type}
        options={RAW_TYPE_IDS.map((id) => [id, `${id}: ${RAW_TYPES[id].name}`] as const)}
        onChange={(type) => onChange({ ...draft, type })}
      />
      <NumberField
        label="Sample rate"
        unit="Hz"
        min={1}
        max={HIGHEST_RATE_HZ}
        value={draft.sampleRateHz}
        onChange={(sampleRateHz) => onChange({ ...draft, sampleRateHz })}
      />
      <NumberField
        whole
        label={isComplex ? 'I/Q pairs' : 'Channels'}
        unit="per file"
        min={1}
        max={MOST_CHANNELS / (isComplex ? 2 : 1)}
        value={draft.channels}
        onChange={(channels) => onChange({ ...draft, channels })}
      />
    </>
  )
}

/** The length is what shows a slip in the description. */
function outcomeText({ type, sampleRateHz, channels }: RawFormat, bytes: number[]): string {
  const { encoding, isComplex } = RAW_TYPES[type]
  const frameBytes = frameBytesOf({ encoding, channels: channels * (isComplex ? 2 : 1) })
  const length = durationText(Math.floor(Math.min(...bytes) / frameBytes) / sampleRateHz)
  const isWhole = bytes.every((size) => size % frameBytes === 0)
  return `${bytes.length > 1 ? 'Each file' : 'It'} then lasts ${length}${isWhole ? '' : ', with bytes left over'}.`
}

interface Props {
  paths: string[]
  bytes: number[]
  suggested: RawDraft
  /** With nothing if the user changes their mind. */
  onDone(raw?: RawFormat): void
}

export function RawSamples({ paths, bytes, suggested, onDone }: Props) {
  const [draft, setDraft] = useState(suggested)
  const [isRefused, setRefused] = useState(false)
  const raw = completed(draft)
  function open({ currentTarget }: Event): void {
    // A field that refused its text still holds the former value, which is not what the user sees.
    const hasProblem = !!(currentTarget as Element).querySelector('[aria-invalid=true]')
    if (raw && !hasProblem) onDone(raw)
    else setRefused(true)
  }
  return (
    <Dialog title="Describe the raw samples" onClose={() => onDone()}>
      <p class="path hint">{paths.map(fileName).join(', ')}</p>
      <p>{paths.length > 1 ? 'These files have' : 'This file has'} no header to say how the samples are stored.</p>
      <form
        onSubmit={(event) => {
          event.preventDefault()
          open(event)
        }}
        // Enter commits a field, and the length that results should be seen before opening.
        onKeyDown={(event) =>
          event.key === 'Enter' && event.target instanceof HTMLInputElement && event.preventDefault()
        }
      >
        <RawFields draft={draft} onChange={setDraft} />
        <p class={isRefused && !raw ? 'problem' : 'hint'} role="status">
          {raw ? outcomeText(raw, bytes) : 'Give the sample rate.'}
        </p>
        <footer>
          <Button onClick={() => onDone()}>Cancel</Button>
          <button type="submit" class="primary">
            Open
          </button>
        </footer>
      </form>
    </Dialog>
  )
}
