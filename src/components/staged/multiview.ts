export const multiview = {}
