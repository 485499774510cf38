export const SignalList = () => null
