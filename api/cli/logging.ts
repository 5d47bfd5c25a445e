import pino from 'pino';

const STDOUT = 1;
const MAX_UNWRITTEN_BYTES = 2 ** 20;

/**
 * Logs to standard output: for people on a terminal, and as JSON lines otherwise. Each line is
 * written at once and on this thread, so the last one before a fatal exit is never lost.
 */
export async function createLogger(level: string): Promise<pino.Logger> {
  const output = pino.destination({ fd: STDOUT, sync: true, maxLength: MAX_UNWRITTEN_BYTES });
  // A full disk or a closed terminal may cost log lines, but must not cost the node.
  output.on('error', () => undefined);
  const options = { level, base: undefined, timestamp: pino.stdTimeFunctions.isoTime };
  if (!process.stdout.isTTY) {
    return pino({ ...options, formatters: { level: (label) => ({ level: label }) } }, output);
  }
  const { prettyFactory } = await import('pino-pretty');
  const prettify = prettyFactory({ singleLine: true, translateTime: 'SYS:HH:MM:ss.l' });
  return pino(options, { write: (line) => output.write(prettify(line)) });
}
