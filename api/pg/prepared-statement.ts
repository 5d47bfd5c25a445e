import type { Description, Session, Statement } from '../../sql/index.js';
import {
  type DataType,
  type Field,
  pgTypeOf,
  SqlError,
  typeFromOid,
  type Value,
} from '../../values/index.js';
import { type Claim, SMALL_REQUEST_BYTES } from '../flow/request-budget.js';
import { ParameterReader } from './formats/parameter-reader.js';
import { MAX_COUNT } from './wire/backend-messages.js';
import {
  type BindMessage,
  formatAt,
  type ParseMessage,
  requireFormatCount,
} from './wire/frontend-messages.js';
import { DetailedError, locatedIn } from './wire/wire-errors.js';

/** Unspecified, unknown, void, any and anyarray: the client leaves the type to the server. */
const OPEN_OIDS = new Set([0, 705, 2278, 2276, 2277]);

const NOTHING: Description = { parameterTypes: [], columns: undefined };

/** The outcome of a Parse message. */
export class PreparedStatement {
  /** Undefined if the text holds none. */
  readonly statement: Statement | undefined;
  readonly parameterTypes: readonly DataType[];
  readonly parameterOids: readonly number[];
  /** What the client was last told, or will be. */
  columns: readonly Field[] | undefined;
  readonly #source: ParseMessage;
  readonly #readers: readonly ParameterReader[];

  private constructor(source: ParseMessage, statement: Statement | undefined, found: Description) {
    this.#source = source;
    this.statement = statement;
    this.columns = found.columns;
    // A client may declare parameters that the text does not use.
    const surplus = source.parameterOids.slice(found.parameterTypes.length);
    this.parameterTypes = [
      ...found.parameterTypes,
      ...surplus.map((oid) => declaredType(oid) ?? { kind: 'text' as const }),
    ];
    this.parameterOids = this.parameterTypes.map((type, index) => {
      const declared = source.parameterOids[index] ?? 0;
      return OPEN_OIDS.has(declared) ? pgTypeOf(type).oid : declared;
    });
    this.#readers = this.parameterTypes.map(
      (type, index) => new ParameterReader(this.parameterOids[index]!, type),
    );
  }

  static async prepare(session: Session, source: ParseMessage): Promise<PreparedStatement> {
    try {
      const statement = onlyStatement(session.parse(source.text));
      const declared = source.parameterOids.map(declaredType);
      const description = statement ? await session.describe(statement, declared) : NOTHING;
      return new PreparedStatement(source, statement, description);
    } catch (error) {
      throw locatedIn(source.text, error);
    }
  }

  get text(): string {
    return this.#source.text;
  }

  isPreparedFrom({ text, parameterOids }: ParseMessage): boolean {
    const own = this.#source.parameterOids;
    if (text !== this.text || parameterOids.length !== own.length) return false;
    return parameterOids.every((oid, index) => oid === own[index]);
  }

  /** A promise only if the message is large, and must be read in slices. */
  readArguments(bind: BindMessage, claim: Claim): Value[] | Promise<Value[]> {
    const { parameters, parameterFormats } = bind;
    requireFormatCount(parameterFormats, parameters.length, 'parameters');
    if (parameters.length !== this.#readers.length) {
      throw new SqlError(
        'invalidRequest',
        `Bind supplies ${parameters.length} parameters, but the statement has ${this.#readers.length}`,
      );
    }
    if (argumentBytes(bind) > SMALL_REQUEST_BYTES) return this.#readInSlices(bind, claim);
    return parameters.map(
      (bytes, index) =>
        bytes && this.#readers[index]!.read(bytes, formatAt(parameterFormats, index)),
    );
  }

  /** Throws if the client would misread rows with these columns, as after a change of a table. */
  requireColumns(actual: readonly Field[]): void {
    const told = this.columns;
    if (actual === told) return;
    const isSame = ({ name, type }: Field, index: number): boolean =>
      name === told?.[index]!.name && pgTypeOf(type).oid === pgTypeOf(told[index].type).oid;
    if (actual.length === told?.length && actual.every(isSame)) return;
    // Drivers know this message and routine, and answer by preparing the statement again.
    const error = new SqlError('unsupported', 'cached plan must not change result type');
    throw new DetailedError(error, { routine: 'RevalidateCachedQuery' });
  }

  async #readInSlices(bind: BindMessage, claim: Claim): Promise<Value[]> {
    const args: Value[] = [];
    for (const [index, bytes] of bind.parameters.entries()) {
      const format = formatAt(bind.parameterFormats, index);
      args.push(bytes && (await this.#readers[index]!.readInSlices(bytes, format, claim)));
    }
    return args;
  }
}

export function argumentBytes({ parameters }: BindMessage): number {
  return parameters.reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0);
}

function onlyStatement(statements: readonly Statement[]): Statement | undefined {
  if (statements.length > 1) {
    throw new SqlError('syntax', 'A prepared statement cannot hold several statements');
  }
  const [statement] = statements;
  if (statement && statement.parameterCount > MAX_COUNT) {
    throw new SqlError('limitExceeded', `A statement may have at most ${MAX_COUNT} parameters`);
  }
  return statement;
}

function declaredType(oid: number): DataType | undefined {
  if (OPEN_OIDS.has(oid)) return undefined;
  const type = typeFromOid(oid);
  if (!type) throw new SqlError('unknownType', `Parameters of type OID ${oid} are not supported`);
  return type;
}
