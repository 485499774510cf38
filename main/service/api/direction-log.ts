import * as z from 'zod'
import { pathSchema } from '../../formats/workspace'
import { calibrateFromLog } from '../../library/calibration/direction-log'
import { method } from './method'
import { analysisSchema, openAllowed } from './params'

export const DIRECTION_LOG_METHODS = {
  calibrateFromLog: method(analysisSchema.extend({ logPath: pathSchema, fitCoupling: z.boolean() }), (request, call) =>
    calibrateFromLog(
      { capture: openAllowed(request, call), settings: request.settings },
      request.station,
      { path: call.access.check(request.logPath), fitCoupling: request.fitCoupling },
      call.context,
      call,
    ),
  ),
}
