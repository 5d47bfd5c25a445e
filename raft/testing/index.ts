export { seededRandom } from '../../values/index.js';
export { SimulatedClock } from '../index.js';
