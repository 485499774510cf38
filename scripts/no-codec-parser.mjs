// Takes the place of the FLAC decoder's stream parser, which is under the LGPL. We find the frames ourselves.
export default class CodecParser {
  constructor() {
    throw new Error('The FLAC decoder is given whole frames only.')
  }
}
export const [data, totalSamples, codecFrames, isLastPage] = ['data', 'totalSamples', 'codecFrames', 'isLastPage']
