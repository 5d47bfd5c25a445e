#!/usr/bin/env node
import { inspect } from 'node:util';
import { Command } from 'commander';
import { DIALECT_VERSION, PRODUCT_VERSION, SqlError } from '../../values/index.js';
import { StartUpError } from '../start-up-error.js';

// Each command imports what it needs when it runs, so that none waits for another's code to load.
const program = new Command('flotilla')
  .description('A distributed SQL database for events, metrics, logs and documents.')
  .version(`flotilla ${PRODUCT_VERSION} (CrateDB ${DIALECT_VERSION} dialect)`)
  .addHelpText(
    'after',
    `
Example:
  flotilla start &
  curl localhost:4200/_sql -d '{"stmt": "SELECT name FROM sys.nodes"}'`,
  );

program
  .command('start')
  .description('run a node until SIGTERM or Ctrl-C')
  .option('-C <key=value>', 'a setting, which wins over the file; repeatable', append)
  .option('--config <file>', 'a YAML file of settings, with nested or dotted keys')
  .addHelpText(
    'after',
    `
Without settings it is a cluster of one node on loopback, with its data in ./data,
HTTP on port 4200 and the PostgreSQL protocol on port 5432.

Example:
  flotilla start -Cpath.data=/var/lib/flotilla -Chttp.port=4201 -Cpsql.port=5433`,
  )
  .action(async (options: { C?: string[]; config?: string }) => {
    const { start } = await import('./start-command.js');
    await start(options.C ?? [], options.config);
  });

program
  .command('check')
  .description("verify the checksums of a stopped node's files")
  .argument('<data-folder>', "the node's path.data")
  .addHelpText('after', '\nExample:\n  flotilla check ./data')
  .action(async (folder: string) => {
    const { check } = await import('./check-command.js');
    if (!(await check(folder))) process.exitCode = 1;
  });

function append(flag: string, earlier: string[] = []): string[] {
  return [...earlier, flag];
}

try {
  await program.parseAsync();
} catch (error) {
  const isExplained = error instanceof StartUpError || error instanceof SqlError;
  console.error(`flotilla: ${isExplained ? error.message : inspect(error)}`);
  process.exit(1);
}
