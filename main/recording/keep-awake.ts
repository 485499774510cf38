import { spawn } from 'node:child_process'

const STAY_AWAKE_ON_WINDOWS =
  '$power = Add-Type -Name Power -PassThru -MemberDefinition \'[DllImport("kernel32")] public static extern uint SetThreadExecutionState(uint flags);\'; ' +
  '$power::SetThreadExecutionState([uint32]2147483649); [Console]::In.ReadToEnd()'

// Each holds until its standard input closes, so none outlives the recorder, however that ends.
const HOLDERS: Record<string, string[] | undefined> = {
  linux: ['systemd-inhibit', '--what=sleep:idle', '--who=Skybearing', '--why=Recording', 'cat'],
  darwin: ['caffeinate', '-i', 'cat'],
  win32: [
    'powershell',
    '-NoProfile',
    '-EncodedCommand',
    Buffer.from(STAY_AWAKE_ON_WINDOWS, 'utf16le').toString('base64'),
  ],
}

/** Asks the system not to sleep until the returned function is called. `refused` is told if it cannot be asked. */
export function keepAwake(refused: () => void): () => void {
  const [program, ...args] = HOLDERS[process.platform] ?? HOLDERS.linux ?? []
  const child = spawn(program, args, {
    stdio: ['pipe', 'ignore', 'ignore'],
    windowsHide: true,
    detached: process.platform !== 'win32',
  })
  let isHeld = true
  child.on('error', () => {}).on('close', () => isHeld && refused())
  child.stdin.on('error', () => {})
  child.unref()
  return () => {
    isHeld = false
    child.stdin.end()
  }
}
