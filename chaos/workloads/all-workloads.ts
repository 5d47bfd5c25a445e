import { countersWorkload } from './counters.js';
import { definitionsWorkload } from './definitions.js';
import { registersWorkload } from './registers.js';
import { setWorkload } from './set.js';
import type { Workload, WorkloadOptions } from './workload.js';

export function allWorkloads(options: WorkloadOptions): Workload[] {
  return [registersWorkload, countersWorkload, setWorkload, definitionsWorkload].map((create) =>
    create(options),
  );
}
