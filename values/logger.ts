type Method = (details: object, message: string) => void;

/** The part of pino's interface that the layers use. An error goes in `details.err`. */
export interface Logger {
  readonly debug: Method;
  readonly info: Method;
  readonly warn: Method;
  readonly error: Method;
}

const ignore: Method = () => undefined;

export const silentLogger: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };
