export const gi = {}
