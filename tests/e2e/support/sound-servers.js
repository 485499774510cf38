import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { vi } from 'vitest'
import { newFolder } from '../../support/files'

const COMMANDS = {
  PulseAudio: ['pulseaudio', '-n', '--exit-idle-time=-1', '-L', 'module-native-protocol-unix auth-anonymous=1'],
  PipeWire: [
    'dbus-run-session',
    'sh',
    '-c',
    'pipewire & until pw-cli info 0; do sleep 0.1; done; wireplumber & pipewire-pulse',
  ],
}

/** A private sound server with no hardware. */
export async function startSoundServer(kind) {
  const home = newFolder()
  const settings = { HOME: home, XDG_RUNTIME_DIR: home, PULSE_SERVER: `unix:${home}/pulse/native`, DISABLE_RTKIT: '1' }
  const env = { ...process.env, ...settings }
  const [program, ...args] = COMMANDS[kind]
  const server = spawn(program, args, { env, stdio: 'ignore', detached: true })
  await vi.waitUntil(() => spawnSync('pactl', ['info'], { env }).status === 0, { timeout: 60_000, interval: 200 })
  const players = []
  const shapeOf = (names) => [`channels=${names.length}`, `channel_map=${names}`, 'rate=48000', 'format=float32le']
  return {
    settings,
    env,
    /** Its monitor is a source with these inputs. */
    async addSink(name, names) {
      const about = [`sink_name=${name}`, `sink_properties=device.description=${name}`]
      execFileSync('pactl', ['load-module', 'module-null-sink', ...about, ...shapeOf(names)], { env })
      const isListed = () => String(execFileSync('pactl', ['list', 'short', 'sources'], { env })).includes(`${name}.`)
      await vi.waitUntil(isListed, { timeout: 60_000, interval: 200 })
    },
    /** Repeats a file of floats until the server is stopped. */
    play(name, names, path) {
      const shape = shapeOf(names).map((setting) => `--${setting.replace('_', '-')}`)
      const script = 'while cat "$0"; do :; done | pacat --raw --latency-msec=200 "$@"'
      players.push(
        spawn('sh', ['-c', script, path, `--device=${name}`, ...shape], { env, stdio: 'ignore', detached: true }),
      )
    },
    stop() {
      for (const { pid, exitCode } of [...players, server]) if (exitCode === null) process.kill(-pid)
    },
  }
}
