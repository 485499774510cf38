import { existsSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import * as z from 'zod'
import { extensionOf } from '../../formats/capture/extensions'
import { rawTypeOf } from '../../formats/capture/raw-format'
import { chooseOrbit } from '../../formats/orbit-file'
import { pathSchema, WORKSPACE_EXTENSION, workspaceSchema } from '../../formats/workspace'
import { protectInputs, requireExtension } from '../../library/files/write'
import { holdsOmm, readOrbits } from '../../library/orbits'
import { needsDescription } from '../../library/raw-files'
import { listFolder } from '../files/folder'
import { type OpenedWorkspace, readWorkspace, relocate, writeWorkspace } from '../workspaces'
import { type Call, method } from './method'
import { nothing, oneCapture, onePath, openAllowed } from './params'

const draftId = z.string().regex(/^[\w-]{1,64}$/)

/** On the desktop, what the user picked once stays theirs to open. A served folder's bounds never widen. */
function reachable(paths: string[], { access }: Call): boolean {
  if (!access.root) for (const path of paths.filter(existsSync)) access.grant(path)
  return paths.every((path) => access.allows(path) && existsSync(path))
}

/** On the desktop a workspace may name captures anywhere. */
const boundsOf = ({ access }: Call) => (access.root ? access.allows : undefined)

const withMissing = <Opened extends OpenedWorkspace>(opened: Opened, call: Call) => ({
  ...opened,
  missing: opened.workspace.paths.filter((path) => !reachable([path], call)),
})

export const FILE_METHODS = {
  listFolder: method(onePath, ({ path }, { access }) => listFolder(access, path)),

  describeCapture: method(oneCapture, (request, call) => openAllowed(request, call).summary),

  /** What to ask the user, if the files have no header. The answer last given for them is suggested. */
  suggestRaw: method(oneCapture, (request, { access, memory }) => {
    const paths = request.paths.map(access.check)
    if (!paths.every(needsDescription)) return {}
    const former = memory.preferences().rawFormats?.find((known) => known.paths.join() === paths.join())
    const suggested = former?.raw ?? { type: rawTypeOf(extensionOf(paths[0])) ?? 'cf32', channels: 1 }
    return { question: { suggested, bytes: paths.map((path) => statSync(path).size) } }
  }),

  openCapture: method(oneCapture, async (request, call) => {
    const { summary } = openAllowed(request, call)
    await call.memory.addRecent(summary.paths, summary.raw)
    return summary
  }),

  /** One for each satellite in the file: its elements nearest to the time. */
  holdsOmm: method(onePath, ({ path }, { access }) => holdsOmm(access.check(path))),

  readOrbits: method(onePath.extend({ timeMs: z.number().optional() }), ({ path, timeMs }, { access }) => {
    const bySatellite = new Map<string, ReturnType<typeof readOrbits>>()
    for (const orbit of readOrbits(access.check(path))) {
      bySatellite.set(orbit.catalogNumber, [...(bySatellite.get(orbit.catalogNumber) ?? []), orbit])
    }
    return [...bySatellite.values()].map((orbits) => chooseOrbit(orbits, undefined, timeMs))
  }),

  openWorkspace: method(onePath, async ({ path }, call) => {
    const file = call.access.check(path)
    const opened = withMissing({ ...readWorkspace(file, boundsOf(call)), path: file }, call)
    await call.memory.addRecent([file])
    return opened
  }),

  saveWorkspace: method(onePath.extend({ workspace: workspaceSchema }), async ({ path, workspace }, call) => {
    const file = call.access.check(path)
    const paths = workspace.paths.map((capture) => resolve(call.access.root ?? '', capture))
    protectInputs(file, paths)
    requireExtension(file, [WORKSPACE_EXTENSION])
    await writeWorkspace(file, { ...workspace, paths }, { maySee: boundsOf(call) })
    await call.memory.addRecent([file])
  }),

  relocateCapture: method(
    oneCapture.extend({ bytes: z.array(z.number().nullish()), found: pathSchema }),
    ({ paths, raw, bytes, found }, call) => {
      const moved = relocate(
        paths.map((path) => resolve(call.access.root ?? '', path)),
        bytes.map((size) => size ?? undefined),
        call.access.check(found),
        boundsOf(call),
      )
      reachable(moved.paths, call)
      openAllowed({ ...moved, raw }, call)
      return moved
    },
  ),

  listRecent: method(nothing, (_, call) => ({
    recent: call.memory.preferences().recent.filter((paths) => reachable(paths, call)),
    drafts: call.memory
      .drafts()
      .filter(({ workspace }) => !call.access.root || workspace.paths.every(call.access.allows))
      .map((draft) =>
        withMissing({ ...draft, path: draft.path && reachable([draft.path], call) ? draft.path : undefined }, call),
      ),
  })),

  keepDraft: method(
    z.strictObject({ id: draftId, workspace: workspaceSchema, path: pathSchema.optional() }),
    ({ id, workspace, path }, { access, memory }) =>
      memory.keepDraft(id, { ...workspace, paths: workspace.paths.map(access.check) }, path && access.check(path)),
  ),

  dropDraft: method(z.strictObject({ id: draftId }), ({ id }, { memory }) => memory.dropDraft(id)),
}
