export const LIBRARY_METHODS = {}
