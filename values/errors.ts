type Row = readonly [name: string, code: number, httpStatus: number, sqlState: string];

/**
 * Every error that a client can see. The name and code are CrateDB's, since its clients match on
 * them; the SQLSTATE is PostgreSQL's. Clients resend on HTTP 503, so only an error after which
 * nothing was written may have that status.
 */
const ERRORS = {
  syntax: ['SQLParseException', 4000, 400, '42601'],
  invalidRequest: ['SQLParseException', 4000, 400, '08P01'],
  requestTooLarge: ['ContentTooLongException', 40000, 413, '54000'],
  invalidEncoding: ['SQLParseException', 4000, 400, '22021'],
  invalidBinary: ['SQLParseException', 4000, 400, '22P03'],
  invalidArgument: ['SQLParseException', 4000, 400, '22023'],
  invalidDefinition: ['SQLParseException', 4000, 400, '42P16'],
  invalidGrouping: ['SQLParseException', 4000, 400, '42803'],
  invalidReference: ['SQLParseException', 4000, 400, '42P10'],
  typeMismatch: ['SQLParseException', 4000, 400, '42804'],
  invalidCast: ['SQLParseException', 4000, 400, '22P02'],
  outOfRange: ['SQLParseException', 4000, 400, '22003'],
  overflow: ['ArithmeticException', 4000, 400, '22003'],
  valueTooLong: ['SQLParseException', 4000, 400, '22001'],
  divisionByZero: ['SQLParseException', 4000, 400, '22012'],
  cardinalityViolation: ['UnsupportedFeatureException', 4004, 400, '21000'],
  notNullViolation: ['SQLParseException', 4000, 400, '23502'],
  checkViolation: ['SQLParseException', 4000, 400, '23514'],
  badFile: ['SQLParseException', 4000, 400, '22P04'],
  fileUnreadable: ['SQLParseException', 4000, 400, '58P01'],
  fileUnwritable: ['SQLParseException', 4000, 400, '58030'],
  ambiguousValue: ['SQLParseException', 4000, 400, '22P02'],
  limitExceeded: ['SQLParseException', 4000, 400, '54000'],
  undeclaredKey: ['SQLParseException', 4000, 400, '42703'],
  dependentObjects: ['SQLParseException', 4000, 400, '2BP01'],
  generatedAlways: ['SQLParseException', 4000, 400, '428C9'],
  invalidVersioning: ['VersioningValidationException', 4000, 400, '0A000'],
  invalidSetting: ['SQLParseException', 4000, 400, '22023'],
  invalidRelationName: ['InvalidRelationName', 4002, 400, '42602'],
  invalidSchemaName: ['InvalidSchemaNameException', 4002, 400, '42939'],
  columnValidation: ['ColumnValidationException', 4003, 400, '22000'],
  unsupported: ['UnsupportedFeatureException', 4004, 400, '0A000'],
  unknownFunction: ['UnsupportedFunctionException', 4004, 400, '42883'],
  ambiguousColumn: ['AmbiguousColumnException', 4006, 400, '42702'],
  operationNotAllowed: ['OperationOnInaccessibleRelationException', 4007, 400, '42809'],
  invalidColumnName: ['InvalidColumnNameException', 4008, 400, '42602'],
  unauthorized: ['UnauthorizedException', 4010, 401, '28000'],
  forbidden: ['ForbiddenException', 4030, 403, '42501'],
  blocked: ['ClusterBlockException', 4033, 403, '55000'],
  notFound: ['ResourceNotFoundException', 4040, 404, '42704'],
  unknownRelation: ['RelationUnknown', 4041, 404, '42P01'],
  unknownColumn: ['ColumnUnknownException', 4043, 404, '42703'],
  unknownType: ['SQLParseException', 4044, 404, '42704'],
  unknownSchema: ['SchemaUnknownException', 4045, 404, '3F000'],
  unknownPartition: ['PartitionUnknownException', 4046, 404, '42704'],
  unknownPreparedStatement: ['ResourceNotFoundException', 4040, 404, '26000'],
  unknownPortal: ['ResourceNotFoundException', 4040, 404, '34000'],
  preparedStatementExists: ['ResourceAlreadyExistsException', 4090, 409, '42P05'],
  portalExists: ['ResourceAlreadyExistsException', 4090, 409, '42P03'],
  duplicateKey: ['DuplicateKeyException', 4091, 409, '23505'],
  versionConflict: ['VersionConflictEngineException', 4092, 409, '40001'],
  schemaExists: ['SchemaAlreadyExists', 4090, 409, '42P06'],
  relationExists: ['RelationAlreadyExists', 4093, 409, '42P07'],
  overloaded: ['RejectedExecutionException', 4290, 429, '53000'],
  outOfMemory: ['CircuitBreakingException', 4290, 429, '53200'],
  internal: ['UnhandledServerException', 5000, 500, 'XX000'],
  outcomeUnknown: ['OutcomeUnknownException', 5000, 500, '40003'],
  partlyWritten: ['PartialWriteException', 5002, 500, '40003'],
  corruptData: ['CorruptDataException', 5003, 500, 'XX001'],
  cancelled: ['JobKilledException', 5005, 500, '57014'],
  diskFull: ['DiskFullException', 5030, 503, '53100'],
  noMaster: ['MasterNotDiscoveredException', 5031, 503, '57P03'],
  nodeUnavailable: ['NodeNotAvailableException', 5032, 503, '57P03'],
  shuttingDown: ['NodeClosedException', 5032, 503, '57P01'],
  shardUnavailable: ['UnavailableShardsException', 5033, 503, '57P03'],
} as const satisfies Record<string, Row>;

export type ErrorKind = keyof typeof ERRORS;

/** Where in a statement's text an error lies. Line and column count from 1, offset from 0. */
export interface SourcePosition {
  readonly line: number;
  readonly column: number;
  readonly offset: number;
}

/** An error as plain data, to cross a thread or the network. */
export interface ErrorData {
  readonly kind: string;
  readonly message: string;
}

/** An error for the client. Its message names the thing, the cause and any way out. */
export class SqlError extends Error {
  readonly kind: ErrorKind;
  readonly code: number;
  readonly httpStatus: number;
  readonly sqlState: string;
  readonly position: SourcePosition | undefined;

  constructor(
    kind: ErrorKind,
    message: string,
    options: { position?: SourcePosition; cause?: unknown } = {},
  ) {
    super(message, 'cause' in options ? { cause: options.cause } : undefined);
    this.kind = kind;
    [this.name, this.code, this.httpStatus, this.sqlState] = ERRORS[kind];
    this.position = options.position;
  }

  /** Anything thrown, as an error for the client. What is not one already is an internal error. */
  static from(thrown: unknown): SqlError {
    if (thrown instanceof SqlError) return thrown;
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    return new SqlError('internal', message, { cause: thrown });
  }

  static fromData({ kind, message }: ErrorData): SqlError {
    return new SqlError(Object.hasOwn(ERRORS, kind) ? (kind as ErrorKind) : 'internal', message);
  }

  toData(): ErrorData {
    return { kind: this.kind, message: this.message };
  }
}

export function isSqlError(thrown: unknown, ...kinds: ErrorKind[]): thrown is SqlError {
  return thrown instanceof SqlError && kinds.includes(thrown.kind);
}
