import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Session, Statement } from '../../sql/index.js';
import { SqlError } from '../../values/index.js';
import type { Claim } from '../flow/request-budget.js';
import { decodeUtf8 } from '../flow/utf8.js';
import { reportable } from '../reportable.js';
import type { ServerOptions } from '../server.js';
import { HttpConnection } from './http-connection.js';
import { JsonResponse } from './json-response.js';
import { readBody } from './request-body.js';
import { sendBulkResult, sendResult } from './result-json.js';
import { parseSqlRequest } from './sql-request.js';

interface SqlRoute {
  Querystring: Partial<Record<'types' | 'error_trace', string | string[]>>;
}

/** `POST /_sql`. */
export function addSqlEndpoint(
  app: FastifyInstance,
  { database, budget, logger }: ServerOptions,
): void {
  const connections = new WeakMap<Socket, HttpConnection>();

  function connectionOf(socket: Socket): HttpConnection {
    const connection = connections.get(socket) ?? new HttpConnection(socket, database);
    connections.set(socket, connection);
    return connection;
  }

  app.post<SqlRoute>('/_sql', (request, reply) => {
    const response = new JsonResponse(reply.hijack().raw);
    const connection = connectionOf(request.raw.socket);
    connection.enqueue(async () => {
      const claim = budget.claim();
      try {
        await answer(request, response, connection, claim);
      } catch (error) {
        response.fail(reportable(error, logger), isSet(request.query.error_trace));
      } finally {
        claim.release();
      }
    });
  });
}

async function answer(
  request: FastifyRequest<SqlRoute>,
  response: JsonResponse,
  connection: HttpConnection,
  claim: Claim,
): Promise<void> {
  const { signal } = connection;
  const sql = await parseSqlRequest(await readBody(request.raw, claim), claim);
  signal.throwIfAborted();
  const options = { withTypes: isSet(request.query.types), startMs: performance.now(), signal };
  const session = connection.sessionFor(request.user, defaultSchemaOf(request.raw));
  const statement = onlyStatement(session, sql.text);
  if (sql.kind === 'bulk') {
    const result = await session.executeBulk(statement, sql.bulkArgs, { signal });
    // The arguments are done with, however slowly the client reads the outcome.
    claim.release();
    await sendBulkResult(response, result, options);
  } else {
    await sendResult(response, await session.execute(statement, sql.args, { signal }), options);
  }
}

function onlyStatement(session: Session, text: string): Statement {
  const statements = session.parse(text);
  if (statements.length === 1) return statements[0]!;
  throw new SqlError('syntax', `"stmt" must hold one statement, but holds ${statements.length}`);
}

function defaultSchemaOf({ headers }: IncomingMessage): string | undefined {
  const header = headers['default-schema'];
  // Node.js reads a header as Latin-1.
  return header ? decodeUtf8(Buffer.from(String(header), 'latin1')) : undefined;
}

/** A flag counts when it is bare or true. */
function isSet(flag: string | string[] | undefined): boolean {
  const value = Array.isArray(flag) ? flag[0] : flag;
  return value === '' || value?.toLowerCase() === 'true';
}
