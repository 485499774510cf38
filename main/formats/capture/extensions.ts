/** Files that describe themselves. Each is a capture, or some channels or a part of one. */
export const DESCRIBED_EXTENSIONS = [
  ...['wav', 'rf64', 'bwf', 'flac', 'w64', 'caf', 'aif', 'aiff', 'aifc'],
  ...['sigmf-meta', 'sigmf-collection', 'sigmf', 'iqf'],
]

/** What recorders call files of bare samples. */
export const RAW_EXTENSIONS = [
  ...['cu8', 'cs8', 'cs16', 'cf32', 's16', 'f32', 'sc16', 'fc32'],
  ...['cfile', 'iq', 'raw', 'pcm', 'bin', 'dat'],
]

export const CAPTURE_EXTENSIONS = [...DESCRIBED_EXTENSIONS, 'sigmf-data', ...RAW_EXTENSIONS]

/** In lower case, without its dot. Empty if there is none. */
export const extensionOf = (path: string): string => /\.([^.\\/]*)$/.exec(path)?.[1].toLowerCase() ?? ''
