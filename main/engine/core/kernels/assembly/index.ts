// AssemblyScript. Every vector holds the same instant of four inputs, so all kernels work on four at once.
// A complex sample is `half` bytes of real parts followed by `half` bytes of imaginary parts.

export { addBeam, addQuotients } from './beam'
export { addCovariance, cellPowers } from './covariance'
export { decimate, mixDecimate } from './decimate'
export { decode } from './decode'
export { powerSpectrum, spectrum } from './fft'
export { clippedMean, sumPower } from './power'
export { addTone, chirp, project } from './tone'
