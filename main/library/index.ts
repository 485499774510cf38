// The package's entry point, as `skybearing.d.ts` declares it. The command line and the service call what lies
// beneath `script`, so that they load only what they need.
export { analyze } from './script/analyze'
export { calibrate } from './script/calibrate'
export { captureFromSamples, openCapture } from './script/captures'
export { SkybearingError } from './script/errors'
export { simulate } from './script/simulate'
export { loadStation } from './script/station'
export { survey } from './script/survey'
