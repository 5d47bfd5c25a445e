/** Data that was once synced is not what was written. The node cannot use this log. */
export class LogDamageError extends Error {
  constructor(
    readonly path: string,
    readonly offset: number,
    cause: string,
  ) {
    super(`The log file ${path} is damaged at offset ${offset}: ${cause}`);
  }
}

export class LogVersionError extends Error {
  constructor(path: string, found: number, supported: number) {
    super(
      `The log file ${path} has format version ${found}, and this release reads version ` +
        `${supported}: start the release that wrote it, or a later one`,
    );
  }
}
