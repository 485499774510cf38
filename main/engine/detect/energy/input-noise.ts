import { firstFree, kernels, listAt, withScratch } from '../../core/kernels/wasm'
import { type Bins, putMatrices, putRun, type Run } from './bins'

/** The gain that makes each input's noise as strong as the others'; 0 for digital silence. See the kernel. */
export const whiteningGains = (bins: Bins, searched: Run, steering: number): number[] =>
  withScratch(() => {
    const matrices = putMatrices(bins, searched)
    const cells = putRun(bins.cells, searched)
    const gains = kernels.whiteningGains(
      matrices,
      bins.inputs,
      cells,
      searched.from,
      searched.to,
      steering,
      firstFree(),
    )
    return listAt(gains, bins.inputs)
  })
