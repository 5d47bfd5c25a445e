import { ClusterState, type MetadataCommand } from '../index.js';
import { applyCommand } from '../metadata/apply-command.js';

export function nodeRecord(id: string, name = id) {
  return { id, name, address: `${id}:4300`, boot: 1 };
}

export function stateWithNodes(...ids: string[]): ClusterState {
  return new ClusterState({ nodes: new Map(ids.map((id) => [id, nodeRecord(id)])) });
}

export function applyAll(start: ClusterState, ...commands: MetadataCommand[]): ClusterState {
  return commands.reduce((state, each) => applyCommand(state, each, new Set()).state, start);
}
