import type { RawFormat } from '../../main/formats/capture/raw-format'

const byCapture = new Map<string, RawFormat | undefined>()

/** From now on, every call that names these files carries this description of them. */
export const noteRaw = (paths: string[], raw: RawFormat | undefined): void => void byCapture.set(paths.join('\0'), raw)

/** A call's parameters, with the description of the capture that they name, unless they bring their own. */
export function withRaw<Params>(params: Params): Params {
  const { paths } = (params ?? {}) as { paths?: string[] }
  const raw = paths && byCapture.get(paths.join('\0'))
  return raw ? { raw, ...params } : params
}
