export { startRoutine } from '../common/routine.js'
