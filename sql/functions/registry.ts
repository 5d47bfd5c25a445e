import { assert, SqlError, typeKey } from '../../values/index.js';
import type { FunctionDefinition, Signature, TypePattern } from './definition.js';
import { FAMILIES } from './families.js';

export type FunctionKind = FunctionDefinition['kind'];
type OfKind<Kind> = Extract<FunctionDefinition, { kind: Kind }>;

/** One overload of one function. */
export interface Entry<Kind extends FunctionKind = FunctionKind> {
  /** Names it in plans, so that every thread and node finds the same one: `abs(integer)`. */
  readonly key: string;
  readonly definition: OfKind<Kind>;
  readonly overload: OfKind<Kind>['overloads'][number];
}

const byName = new Map<string, Entry[]>();
const byKey = new Map<string, Entry>();

function keyOf(name: string, { parameters, optional = [], rest }: Signature): string {
  const show = (pattern: TypePattern): string =>
    typeof pattern === 'string' ? pattern : typeKey(pattern);
  const parts = [
    ...parameters.map(show),
    ...optional.map((pattern) => `${show(pattern)}?`),
    ...(rest ? [`...${show(rest)}`] : []),
  ];
  return `${name}(${parts.join()})`;
}

function register(definition: FunctionDefinition): void {
  for (const overload of definition.overloads) {
    const entry: Entry = { key: keyOf(definition.name, overload), definition, overload };
    assert(!byKey.has(entry.key), `${entry.key} is defined twice`);
    byKey.set(entry.key, entry);
    for (const name of [definition.name, ...(definition.aliases ?? [])]) {
      byName.set(name, [...(byName.get(name) ?? []), entry]);
    }
  }
}

Object.values(FAMILIES).flat().forEach(register);

/** In the order of their definition, which settles ties. */
export function overloadsNamed(name: string): readonly Entry[] {
  return byName.get(name) ?? [];
}

export function isOfKind<Kind extends FunctionKind>(
  entry: Entry,
  kind: Kind,
): entry is Entry & Entry<Kind> {
  return entry.definition.kind === kind;
}

export function entryByKey(key: string): Entry {
  const entry = byKey.get(key);
  if (!entry) throw new SqlError('unknownFunction', `This node does not have the function ${key}`);
  return entry;
}

export function entryOfKind<Kind extends FunctionKind>(key: string, kind: Kind): Entry<Kind> {
  const entry = entryByKey(key);
  assert(isOfKind(entry, kind), `${key} is a ${kind} function`);
  return entry;
}

/** The names by which SQL can call a function. */
export function functionNames(): string[] {
  return [...byName.keys()].filter((name) => /^[a-z_]\w*$/.test(name));
}
