import { parseNodeSettings } from '../../cluster/index.js';
import { startNode } from '../node.js';
import { givenSettings } from './given-settings.js';
import { createLogger } from './logging.js';

const STOP_SIGNALS = ['SIGTERM', 'SIGINT'] as const;

/** Runs a node until a signal stops it. */
export async function start(flags: readonly string[], configFile?: string): Promise<void> {
  const stopRequest = new Promise<NodeJS.Signals>((resolve) => {
    // The listeners stay, because Ctrl-C under npm arrives twice: from the terminal and from npm.
    for (const signal of STOP_SIGNALS) process.on(signal, resolve);
  });
  const settings = parseNodeSettings(await givenSettings(flags, configFile));
  const logger = await createLogger(settings['logger.level']);
  const onFatal = (err: unknown): never => {
    logger.fatal({ err }, 'The node cannot go on safely, and stops');
    process.exit(1);
  };
  process.on('uncaughtException', onFatal);

  const node = await startNode(settings, { logger, onFatal });
  logger.info({}, `Stopping on ${await stopRequest}`);
  await node.close();
  logger.info({}, 'Stopped');
}
