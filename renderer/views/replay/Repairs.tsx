export const Repairs = () => null
