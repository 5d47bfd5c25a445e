import type { AddressInfo } from 'node:net';
import fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from 'fastify';
import { DIALECT_VERSION, PRODUCT_VERSION, SqlError } from '../../values/index.js';
import { reportable } from '../reportable.js';
import type { NodeDescription, Server, ServerOptions } from '../server.js';
import { authenticate } from './authenticate.js';
import { JsonResponse } from './json-response.js';
import { addSqlEndpoint } from './sql-endpoint.js';

declare module 'fastify' {
  interface FastifyRequest {
    user: string;
  }
}

/** For receiving a request, however slowly it drips in. Running it may take any time. */
const RECEIVE_TIMEOUT_MS = 15 * 60_000;
const IDLE_SWEEP_MS = 20;

export async function startHttpServer(options: ServerOptions): Promise<Server> {
  const app = fastify({
    // An idle connection keeps its session, and closing it could race with the next request.
    keepAliveTimeout: 0,
    http: { keepAlive: true },
    requestTimeout: RECEIVE_TIMEOUT_MS,
    routerOptions: { ignoreTrailingSlash: true },
  });
  leaveBodiesToRoutes(app);
  requireAuthentication(app);
  answerErrors(app, options);
  addNodeEndpoint(app, options.node);
  addSqlEndpoint(app, options);
  await app.listen({ host: options.host, port: options.port });
  return {
    port: (app.server.address() as AddressInfo).port,
    close: (graceMs) => close(app, graceMs),
  };
}

/** Fastify's parsers round large integers, and go by a content type that `curl -d` gets wrong. */
function leaveBodiesToRoutes(app: FastifyInstance): void {
  app.addHttpMethod('POST', { hasBody: false, overrideExisting: true });
}

function requireAuthentication(app: FastifyInstance): void {
  app.decorateRequest('user', '');
  app.addHook('onRequest', (request, _reply, done) => {
    request.user = authenticate(request.raw);
    done();
  });
}

function answerErrors(app: FastifyInstance, { logger }: ServerOptions): void {
  app.setNotFoundHandler(({ method, url }, reply) => {
    const message = `There is no ${method} ${url}; statements go to POST /_sql`;
    sendError(reply, new SqlError('notFound', message));
  });
  app.setErrorHandler<FastifyError | SqlError>((error, _request, reply) => {
    const isMalformed = !(error instanceof SqlError) && (error.statusCode ?? 500) < 500;
    const thrown = isMalformed ? new SqlError('invalidRequest', error.message) : error;
    sendError(reply, reportable(thrown, logger));
  });
}

function sendError(reply: FastifyReply, error: SqlError): void {
  if (error.kind !== 'unauthorized') return new JsonResponse(reply.hijack().raw).fail(error);
  void reply
    .status(error.httpStatus)
    .header('www-authenticate', 'Basic realm="CrateDB Authenticator"')
    .header('x-content-type-options', 'nosniff')
    .type('text/plain; charset=UTF-8')
    .send(`${error.message}\n`);
}

/** `GET /`, which clients read on connecting and load balancers poll. */
function addNodeEndpoint(app: FastifyInstance, node: NodeDescription): void {
  // Clients choose their features by `number`. "NA" is how CrateDB says that it does not know.
  const version = {
    number: DIALECT_VERSION,
    flotilla: PRODUCT_VERSION,
    build_hash: 'NA',
    build_timestamp: 'NA',
    build_snapshot: false,
    lucene_version: 'NA',
  };
  app.get('/', (_request, reply) => {
    const ok = node.isInCluster();
    const status = ok ? 200 : 503;
    const body = { ok, status, name: node.name, cluster_name: node.clusterName, version };
    new JsonResponse(reply.hijack().raw).end(`${JSON.stringify(body, null, 2)}\n`, status);
  });
}

async function close(app: FastifyInstance, graceMs: number): Promise<void> {
  const sweep = setInterval(() => app.server.closeIdleConnections(), IDLE_SWEEP_MS);
  const cutOff = setTimeout(() => app.server.closeAllConnections(), graceMs);
  await app.close();
  clearInterval(sweep);
  clearTimeout(cutOff);
}
