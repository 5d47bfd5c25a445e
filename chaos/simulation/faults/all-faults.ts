import { ADMINISTRATION } from './administration.js';
import { DISK_FAULTS } from './disk-faults.js';
import { NETWORK_FAULTS } from './network-faults.js';
import { PROCESS_FAULTS } from './process-faults.js';

export const FAULTS = { ...NETWORK_FAULTS, ...PROCESS_FAULTS, ...DISK_FAULTS, ...ADMINISTRATION };

export type FaultName = keyof typeof FAULTS;
