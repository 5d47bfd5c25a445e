import { defineConfig } from 'vitest/config';

// Tests wait for conditions, so these limits only end a test that hangs.
const limits = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          ...limits,
          name: 'unit',
          include: ['{api,chaos,cluster,log,raft,shard,sql,values,scripts}/**/*.test.ts'],
          maxWorkers: '100%',
          sequence: { groupOrder: 0 },
        },
      },
      {
        // Each of these starts several processes, so they take turns.
        test: {
          ...limits,
          name: 'product',
          include: ['test/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
