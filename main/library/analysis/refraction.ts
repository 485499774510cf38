import { UserError } from '../../engine/core/errors'
import { type Refraction, refractionOf } from '../../engine/track/refraction'
import { collect, type Job } from '../job'
import { trackRows } from './analyze'
import type { Context } from './measurements'
import type { Analysis } from './prepare'

/** What a layer does to the orbit's prediction. Its content is fitted to the track, unless it is given. */
export async function refractionFor(
  analysis: Analysis,
  contentTecu: number | undefined,
  context: Context,
  job: Job,
): Promise<Refraction> {
  if (!analysis.view) throw new UserError('A refracted prediction needs an orbit. Load one first.')
  const rows = await collect(trackRows(analysis, context, job))
  return refractionOf(rows, analysis.view, analysis.station.receiver.carrierHz, contentTecu)
}
