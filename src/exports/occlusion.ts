export { createGovernor, type Governor, type GovernorOptions } from '../governor/governor.ts'
