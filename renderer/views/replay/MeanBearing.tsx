export const MeanBearing = () => null
