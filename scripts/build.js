// Generates and compiles whatever has changed since the last build.
import './generate.js';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, sourceFiles, unlessDone } from './steps.js';

const sources = sourceFiles(/(?<!\.test)\.ts$/);
await unlessDone('dist/.stamp', [...sources, 'tsconfig.json', 'package-lock.json'], () => {
  run(process.execPath, ['node_modules/typescript/bin/tsc']);
  const command = join(root, 'dist/api/cli/main.js');
  if (existsSync(command)) chmodSync(command, 0o755);
});
