import { LRUCache } from 'lru-cache';
import {
  type Batch,
  decodeBatch,
  decodeValue,
  encodeBatch,
  encodeValue,
  type Value,
} from '../../values/index.js';
import type { FunctionContext } from '../functions/definition.js';
import { memoize } from '../memoize.js';
import type { Plan } from '../planner/plan.js';
import { type FragmentMessage, Frame } from './generated/fragment.js';
import type { Profile } from './profile.js';
import type { Fragment, Piece } from './runtime.js';

const CACHED_PLAN_BYTES = 4_000_000;

/** Compiled loops hang on a plan's objects, so a plan that comes again must be the same objects. */
const plansByBytes = new LRUCache<string, Plan>({
  maxSize: CACHED_PLAN_BYTES,
  sizeCalculation: (_plan, bytes) => bytes.length,
});

const encodePlainData = (data: object): Uint8Array => encodeValue(data as Value);

export const encodePlan = memoize<Plan, Uint8Array>(encodePlainData);

export function decodePlan(bytes: Uint8Array): Plan {
  const key = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  let plan = plansByBytes.get(key);
  if (!plan) plansByBytes.set(key, (plan = decodeValue(bytes) as unknown as Plan));
  return plan;
}

export function toMessage(fragment: Fragment): FragmentMessage {
  return {
    plan: encodePlan(fragment.plan),
    context: encodePlainData(fragment.context),
    parameters: encodePlainData([...fragment.parameters]),
    supplied: [...fragment.supplied].map(([slot, batches]) => ({
      slot,
      batches: batches.map(encodeBatch),
    })),
    operationLimitBytes: fragment.operationLimitBytes,
    profiled: fragment.profiled,
  };
}

export function fromMessage(message: FragmentMessage): Fragment {
  return {
    plan: decodePlan(message.plan),
    context: decodeValue(message.context) as unknown as FunctionContext,
    parameters: new Map(decodeValue(message.parameters) as [number, Value][]),
    supplied: new Map(
      message.supplied.map(({ slot, batches }) => [slot, batches.map(decodeBatch)]),
    ),
    operationLimitBytes: message.operationLimitBytes,
    profiled: message.profiled,
  };
}

/** For pieces that must leave their thread. */
export async function* framesOf(pieces: AsyncIterable<Piece>): AsyncIterable<Uint8Array> {
  for await (const piece of pieces) {
    yield piece instanceof Uint8Array
      ? piece
      : Frame.encode({ kind: 'batch', batch: encodeBatch(piece) });
  }
}

/** The rows among a plan's pieces. Its profile, if there is one, goes into `profile`. */
export async function* batchesOf(
  pieces: AsyncIterable<Piece>,
  plan: Plan,
  profile?: Profile,
): AsyncGenerator<Batch, void> {
  for await (const piece of pieces) {
    if (!(piece instanceof Uint8Array)) {
      yield piece;
      continue;
    }
    const frame = Frame.decode(piece);
    if (frame.kind === 'batch') yield decodeBatch(frame.batch);
    else profile?.import(plan, frame.nodes);
  }
}
