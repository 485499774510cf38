export const BEAM_METHODS = {}
