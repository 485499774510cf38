export const LogFlow = () => null
