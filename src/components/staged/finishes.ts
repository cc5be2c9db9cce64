export const finishes = {}
