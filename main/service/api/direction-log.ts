export const DIRECTION_LOG_METHODS = {}
