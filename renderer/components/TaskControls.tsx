import type { Task } from '../service/task'
import { Button, Message, ProgressBar } from './parts'

interface Props {
  task: Pick<Task<unknown>, 'progress' | 'error' | 'cancel'>
  label: string
  /** Why it cannot start yet. */
  lacking?: string | false
  onStart(): void
}

/** The button that starts a task, its progress while it runs, and its failure. */
export function TaskControls({ task, label, lacking, onStart }: Props) {
  return (
    <>
      <div class="row">
        {task.progress.value ? (
          <ProgressBar progress={task.progress.value} onCancel={task.cancel} />
        ) : (
          <Button kind="primary" disabled={!!lacking} onClick={onStart}>
            {label}
          </Button>
        )}
        {lacking && <span class="hint">{lacking}</span>}
      </div>
      {task.error.value && <Message kind="error">{task.error.value}</Message>}
    </>
  )
}
