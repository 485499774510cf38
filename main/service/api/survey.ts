export const SURVEY_METHODS = {}
