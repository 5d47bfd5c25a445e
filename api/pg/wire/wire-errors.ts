import { SqlError } from '../../../values/index.js';

/** The client broke the protocol, so its next bytes cannot be trusted to start a message. */
export class ProtocolViolation extends SqlError {
  constructor(message: string) {
    super('invalidRequest', message);
  }
}

export interface ErrorFields {
  readonly detail?: string;
  /** In the text that the client sent, counting characters from 1. */
  readonly characterPosition?: number;
  /** The name of a function in PostgreSQL's source. Drivers recognise a few errors by it. */
  readonly routine?: string;
}

/** An error with fields that only this protocol carries. Wrapping one again adds to them. */
export class DetailedError extends SqlError {
  readonly fields: ErrorFields;

  constructor(error: SqlError, fields: ErrorFields) {
    super(error.kind, error.message, { cause: error });
    const earlier = error instanceof DetailedError ? error.fields : {};
    const detail = [earlier.detail, fields.detail].filter(Boolean).join(' ') || undefined;
    this.fields = { ...earlier, ...fields, detail };
  }
}

/** Lets a client such as psql point at the place in the text where the error lies. */
export function locatedIn(text: string, thrown: unknown): unknown {
  if (!(thrown instanceof SqlError) || !thrown.position) return thrown;
  const before = text.slice(0, thrown.position.offset);
  const characters = before.replace(/[\uDC00-\uDFFF]/g, '').length;
  return new DetailedError(thrown, { characterPosition: characters + 1 });
}
