import { posix } from 'node:path';
import { diskError } from './disk-error.js';
import { MemoryFile } from './memory-file.js';

type Node = MemoryFile | Directory;

class Directory {
  names = new Map<string, Node>();
  readonly durableNames = new Map<string, Node>();
}

/** A name in a directory, and what it stands for. */
interface Link {
  readonly directory: Directory;
  readonly name: string;
  readonly node: Node | undefined;
}

/** A creation, renaming or removal: links that change together or not at all. */
type Operation = readonly Link[];

/** The directories of a `MemoryDisk`. Operations on one name stay in order; others need not. */
export class MemoryTree {
  readonly #root = new Directory();
  #unsynced: Operation[] = [];

  file(path: string): MemoryFile {
    const { node } = this.#existing(path);
    if (node instanceof MemoryFile) return node;
    throw diskError('EISDIR', path);
  }

  files(directory = this.#root): MemoryFile[] {
    return [...directory.names.values()].flatMap((node) =>
      node instanceof MemoryFile ? node : this.files(node),
    );
  }

  list(path: string): string[] {
    return [...this.#directory(path).names.keys()].sort();
  }

  create(path: string): MemoryFile {
    const link = this.#link(path);
    if (link.node) throw diskError('EEXIST', path);
    const node = new MemoryFile();
    this.#perform([{ ...link, node }]);
    return node;
  }

  makeDirectory(path: string): void {
    let directory = this.#root;
    for (const name of namesOf(path)) {
      const node = directory.names.get(name) ?? new Directory();
      if (node instanceof MemoryFile) throw diskError('EEXIST', path);
      this.#perform([{ directory, name, node }]);
      this.#sync((link) => link.node === node);
      directory = node;
    }
  }

  rename(from: string, to: string): void {
    const source = this.#existing(from);
    const target = this.#link(to);
    if (target.node instanceof Directory && target.node.names.size > 0) {
      throw diskError('ENOTEMPTY', to);
    }
    this.#perform([
      { ...source, node: undefined },
      { ...target, node: source.node },
    ]);
  }

  remove(path: string): void {
    const directory = this.#find(posix.dirname(path));
    if (!(directory instanceof Directory)) return;
    this.#perform([{ directory, name: posix.basename(path), node: undefined }]);
  }

  syncDirectory(path: string): void {
    const directory = this.#directory(path);
    this.#sync((link) => link.directory === directory);
  }

  losePower(random: () => number): void {
    const survival = random();
    const lost: Operation[] = [];
    for (const operation of this.#unsynced.splice(0)) {
      if (random() < survival && !sharesName(operation, lost)) persist(operation);
      else lost.push(operation);
    }
    revert(this.#root);
    for (const file of this.files()) file.losePower(random);
  }

  #perform(operation: Operation): void {
    for (const link of operation) setName(link.directory.names, link);
    this.#unsynced.push(operation);
  }

  /** Makes the chosen operations durable, with the earlier ones on the same names. */
  #sync(isChosen: (link: Link) => boolean): void {
    const synced: Operation[] = [];
    for (const operation of this.#unsynced.toReversed()) {
      if (operation.some(isChosen) || sharesName(operation, synced)) synced.unshift(operation);
    }
    synced.forEach(persist);
    this.#unsynced = this.#unsynced.filter((operation) => !synced.includes(operation));
  }

  #find(path: string): Node | undefined {
    let node: Node | undefined = this.#root;
    for (const name of namesOf(path)) {
      node = node instanceof Directory ? node.names.get(name) : undefined;
    }
    return node;
  }

  #directory(path: string): Directory {
    const node = this.#find(path);
    if (node instanceof Directory) return node;
    throw diskError(node ? 'ENOTDIR' : 'ENOENT', path);
  }

  #link(path: string): Link {
    const directory = this.#directory(posix.dirname(path));
    const name = posix.basename(path);
    return { directory, name, node: directory.names.get(name) };
  }

  #existing(path: string): Link {
    const link = this.#link(path);
    if (!link.node) throw diskError('ENOENT', path);
    return link;
  }
}

function namesOf(path: string): string[] {
  return posix.resolve('/', path).split('/').filter(Boolean);
}

function setName(names: Map<string, Node>, { name, node }: Link): void {
  if (node) names.set(name, node);
  else names.delete(name);
}

function persist(operation: Operation): void {
  for (const link of operation) setName(link.directory.durableNames, link);
}

function sharesName(operation: Operation, others: readonly Operation[]): boolean {
  return operation.some(({ directory, name }) =>
    others.some((other) =>
      other.some((link) => link.directory === directory && link.name === name),
    ),
  );
}

function revert(directory: Directory): void {
  directory.names = new Map(directory.durableNames);
  for (const node of directory.names.values()) if (node instanceof Directory) revert(node);
}
