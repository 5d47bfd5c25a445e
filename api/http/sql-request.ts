import {
  describeValue,
  isSqlError,
  isValueArray,
  isValueObject,
  SqlError,
  type Value,
  type ValueArray,
} from '../../values/index.js';
import type { Claim } from '../flow/request-budget.js';
import { parseJsonInSlices } from '../flow/sliced-json.js';

export type SqlRequest =
  | { readonly kind: 'single'; readonly text: string; readonly args: ValueArray }
  | { readonly kind: 'bulk'; readonly text: string; readonly bulkArgs: readonly ValueArray[] };

const KEYS = ['stmt', 'args', 'bulk_args'];
/** Arguments lie inside one object, the body itself. */
const ARGUMENT_LEVEL = 1;
const EXAMPLE = '{"stmt": "SELECT 1"}';

/** Reads the body of a request to `/_sql`. */
export async function parseSqlRequest(body: Buffer, claim: Claim): Promise<SqlRequest> {
  if (body.length === 0) throw invalid(`Missing request body; send JSON such as ${EXAMPLE}`);
  try {
    return sqlRequestFrom(await parseJsonInSlices(body, claim, ARGUMENT_LEVEL));
  } catch (error) {
    if (!isSqlError(error, 'invalidCast')) throw error;
    throw invalid(`Failed to parse the request body: ${error.message}`);
  }
}

function sqlRequestFrom(json: Value): SqlRequest {
  if (!isValueObject(json)) throw invalid(`The request body must be an object such as ${EXAMPLE}`);
  for (const key in json) {
    if (KEYS.includes(key)) continue;
    throw invalid(`Unknown key "${describeValue(key)}" in the request; use ${KEYS.join(', ')}`);
  }
  const { stmt: text, args = null, bulk_args: bulkArgs = null } = json;
  if (typeof text !== 'string') throw invalid('The request body needs a string under "stmt"');
  if (args !== null && !isValueArray(args)) throw invalid('"args" must be an array');
  if (bulkArgs === null) return { kind: 'single', text, args: args ?? [] };

  if (!isValueArray(bulkArgs) || !bulkArgs.every(isValueArray)) {
    throw invalid('"bulk_args" must be an array of arrays');
  }
  if (args && bulkArgs.length === 0) return { kind: 'single', text, args };
  if (args && args.length > 0) {
    throw invalid("request body contains args and bulk_args. It's forbidden to provide both");
  }
  return { kind: 'bulk', text, bulkArgs };
}

function invalid(message: string): SqlError {
  return new SqlError('invalidRequest', message);
}
