import { dismiss, notices } from '../state/notices'
import { Button, ProgressBar } from './parts'

export function Notices() {
  return (
    <div class="notices">
      {notices.value.map(({ id, kind, text, progress, cancel, remedy }) => (
        <div key={id} class={`notice ${kind}`} role={kind === 'error' ? 'alert' : 'status'}>
          {progress ? <ProgressBar progress={progress} onCancel={cancel} /> : <span>{text}</span>}
          {remedy && <Button onClick={remedy.run}>{remedy.label}</Button>}
          {(kind === 'error' || kind === 'kept') && <Button onClick={() => dismiss(id)}>Dismiss</Button>}
        </div>
      ))}
    </div>
  )
}
