import { exportContent, measureIonosphere } from '../ionosphere'
import { method } from './method'
import { analysisSchema, onePath, prepareAllowed } from './params'

export const IONOSPHERE_METHODS = {
  /** The electron content, from one pass. It fails if the pass cannot tell. */
  ionosphere: method(analysisSchema, (request, call) =>
    measureIonosphere(prepareAllowed(request, call), call.context, call),
  ),

  /** In the format of the path's extension. */
  exportIonosphere: method(analysisSchema.extend(onePath.shape), async (request, call) => {
    const [analysis, path] = [prepareAllowed(request, call), call.access.check(request.path)]
    await exportContent(await measureIonosphere(analysis, call.context, call), path, analysis)
  }),
}
