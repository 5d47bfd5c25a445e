import {
  eventsOf,
  mayHaveTakenEffect,
  type Operation,
  type Outcome,
  type Violation,
  violation,
} from './history.js';

/** No ID is inserted twice. A read asks for the IDs from `from` up to, but without, `to`. */
export type SetCall =
  | { readonly kind: 'insert' | 'bulk'; readonly ids: readonly number[] }
  | { readonly kind: 'read'; readonly from: number; readonly to: number };

/** A read gives the IDs that it found, and a bulk insert an outcome for each of its own. */
export interface SetResult {
  readonly found?: readonly number[];
  readonly outcomes?: readonly Outcome[];
}

export type SetOperation = Operation<SetCall, SetResult>;

interface Row {
  readonly insert: SetOperation;
  readonly outcome: Outcome;
  /** The first operation to end that acknowledged the row or read it. */
  witness?: SetOperation;
}

export function checkSet(operations: readonly SetOperation[]): Violation[] {
  const violations: Violation[] = [];
  const rows = new Map<number, Row>();
  for (const { isStart, item: operation } of eventsOf(operations)) {
    const { call, result } = operation;
    if (call.kind === 'read') {
      if (!result?.found) continue;
      const found = isStart
        ? missingRows(operation, call, result.found, rows)
        : surplusRows(operation, call, result.found, rows);
      for (const each of found) violations.push(each);
      continue;
    }
    call.ids.forEach((id, position) => {
      const outcome = result?.outcomes?.[position] ?? operation.outcome;
      if (isStart) rows.set(id, { insert: operation, outcome });
      else if (outcome === 'ok') rows.get(id)!.witness ??= operation;
    });
  }
  return violations;
}

type Range = Extract<SetCall, { kind: 'read' }>;

/** Called at the read's start, when the witnesses are those that ended before it. */
function* missingRows(
  read: SetOperation,
  { from, to }: Range,
  found: readonly number[],
  rows: ReadonlyMap<number, Row>,
): Iterable<Violation> {
  const present = new Set(found);
  for (let id = from; id < to; id++) {
    const witness = rows.get(id)?.witness;
    if (!witness || present.has(id)) continue;
    const how = witness.call.kind === 'read' ? 'read' : 'acknowledged';
    yield violation(
      `Row ${id} is missing from a read that began after it was ${how}`,
      read,
      witness,
    );
  }
}

/** Called at the read's end, when the rows are those whose insert began before it. */
function* surplusRows(
  read: SetOperation,
  { from, to }: Range,
  found: readonly number[],
  rows: ReadonlyMap<number, Row>,
): Iterable<Violation> {
  const seen = new Set<number>();
  for (const id of found) {
    const row = rows.get(id);
    if (!row || id < from || id >= to)
      yield violation(`Row ${id} was read, but not inserted or not asked for`, read);
    else if (!mayHaveTakenEffect(row.outcome))
      yield violation(`Row ${id} was read, though its insert was refused`, read, row.insert);
    else if (seen.has(id)) yield violation(`Row ${id} is there twice`, read, row.insert);
    else row.witness ??= read;
    seen.add(id);
  }
}
