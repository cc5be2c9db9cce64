import { staticEntity } from '../static.ts'

export const ecs = { Static: staticEntity }
