/** Each channel's level and spectrum at the cursor. It needs no station. */
export const Channels = () => null
