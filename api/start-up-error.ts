/** Why a node cannot start, in one line that says what to do. */
export class StartUpError extends Error {}

/** For a part that listens on a port. Its other errors are already written for the operator. */
export function explainStartUpError(cause: unknown, host: string, portSetting: string): Error {
  const { code, syscall, port, message } = cause as NodeJS.ErrnoException & { port: number };
  const otherPort = `choose another with -C${portSetting}=PORT`;
  const explain = (text: string): Error => new StartUpError(text, { cause });
  if (syscall !== 'listen' && syscall !== 'getaddrinfo') return explain(message);
  if (code === 'EADDRINUSE') {
    return explain(`Port ${port} on ${host} is in use: stop what has it, or ${otherPort}`);
  }
  if (code === 'EACCES') return explain(`This user may not listen on port ${port}: ${otherPort}`);
  return explain(
    `Cannot listen on ${host} (${String(code)}): set network.host to an address of this machine`,
  );
}
