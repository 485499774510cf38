// AssemblyScript. Unless a file says otherwise, a vector holds the same instant of four inputs.
// A complex sample is `half` bytes of real parts followed by `half` bytes of imaginary parts.

export { addAlong, scaleInputs, subtractAlong } from './along'
export { addBeam, addQuotients, beamAt } from './beam'
export { sumBins, sumCoherences } from './bins'
export { addCovariance, addMoments, blockPowers, blockSpectra, weighBlock } from './cells'
export { scoreComb } from './comb'
export { decimate, mix, mixDecimate, mixDecimatePairs, toLanes } from './decimate'
export { decode, pairUp, pairUpAdjacent } from './decode'
export { powerSpectrum, spectrum } from './fft'
export { applyGains, eigenvalues, eigenvector, inverseDiagonal } from './hermitian'
export { clippedMean, instantPowers, sumPower } from './power'
export { addLogMoments, allBits, countRises, divide, firstAbove, indexOfLargest } from './scan'
export { splitBlocks } from './surroundings'
export { addTone, chirp, chirpPower, project } from './tone'
