/** A mistake in how a node was set up. Its message is one line that says what to do. */
export class StartUpError extends Error {}

/** Explains the failures of listening that a setting can cure, and passes on any other. */
export function explainListenError(thrown: unknown, setting: string, host: string): unknown {
  const { code, syscall, port } = (thrown ?? {}) as NodeJS.ErrnoException & { port?: number };
  if (syscall !== 'listen' && syscall !== 'getaddrinfo') return thrown;
  const otherPort = `choose another with -C${setting}=PORT`;
  const message =
    code === 'EADDRINUSE'
      ? `Port ${String(port)} on ${host} is in use: stop the program that has it, or ${otherPort}`
      : code === 'EACCES'
        ? `This user may not listen on port ${String(port)}: ${otherPort}`
        : `Cannot listen on ${host} (${String(code)}): set network.host to an address of this machine`;
  return new StartUpError(message, { cause: thrown });
}
