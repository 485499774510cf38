import type { Input } from '../../recording/device'
import { readMonitor } from '../../recording/monitor'

export const MONITOR_TASKS = {
  monitor: (task: { input: Input; bytes: Uint8Array }) => readMonitor(task.input, task.bytes),
}
