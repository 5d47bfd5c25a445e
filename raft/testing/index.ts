export * from './seeded-random.js';
export * from './simulated-clock.js';
