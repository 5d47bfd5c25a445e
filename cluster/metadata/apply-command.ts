import type { ClusterState } from './cluster-state.js';
import type { AbsentNodes, Change } from './commands/change.js';
import { finishFence } from './commands/fences.js';
import { finishResharding, holdTable, releaseHold } from './commands/holds.js';
import { finishMove, moveShards } from './commands/moves.js';
import { joinNode } from './commands/nodes.js';
import {
  alterPartitions,
  createPartitions,
  dropPartitions,
  truncateTable,
} from './commands/partitions.js';
import { createSchema, dropSchema } from './commands/schemas.js';
import { reserveSequence } from './commands/sequences.js';
import {
  createTable,
  dropTable,
  renameTable,
  replaceDefinition,
  swapTables,
} from './commands/tables.js';
import { createView, dropView, renameView } from './commands/views.js';
import type { MetadataCommand } from './generated/commands.js';

type Apply<Command> = (state: ClusterState, command: Command, absent: AbsentNodes) => Change;

const COMMANDS: { [Command in MetadataCommand as Command['kind']]: Apply<Command> } = {
  ...{ createTable, dropTable, replaceDefinition, renameTable, swapTables },
  ...{ createPartitions, dropPartitions, alterPartitions, truncateTable, finishFence },
  ...{ holdTable, releaseHold, finishResharding },
  ...{ createView, dropView, renameView, createSchema, dropSchema, reserveSequence },
  ...{ joinNode, moveShards, finishMove },
};

/**
 * Every node runs this on the same entries and must get the same state, placement included. So a
 * change of its results is a change of the log's format.
 */
export const applyCommand: Apply<MetadataCommand> = (state, command, absent) =>
  (COMMANDS[command.kind] as Apply<MetadataCommand>)(state, command, absent);
