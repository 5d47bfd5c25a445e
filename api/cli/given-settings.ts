import { readFile } from 'node:fs/promises';
import { StartUpError } from '../start-up-error.js';

type Yaml = string | null | Yaml[] | Map<Yaml, Yaml>;

/** The settings of a file, if there is one, and over them those of `-C` flags. */
export async function givenSettings(
  flags: readonly string[],
  file?: string,
): Promise<Map<string, string>> {
  const settings = file === undefined ? new Map<string, string>() : await readSettingsFile(file);
  for (const flag of flags) {
    const equals = flag.indexOf('=');
    if (equals < 1) {
      throw new StartUpError(`Write -C${flag} as -Ckey=value, for example -Chttp.port=4201`);
    }
    settings.set(flag.slice(0, equals), flag.slice(equals + 1));
  }
  return settings;
}

async function readSettingsFile(file: string): Promise<Map<string, string>> {
  const { parse } = await import('yaml');
  try {
    // In this schema every scalar stays the text that was written, as it does after -C.
    const options = { schema: 'failsafe', mapAsMap: true, logLevel: 'error' } as const;
    const document =
      (parse(await readFile(file, 'utf8'), options) as Yaml) ?? new Map<Yaml, Yaml>();
    if (!(document instanceof Map)) throw new Error('it must hold lines such as "http.port: 4201"');
    const settings = new Map<string, string>();
    flatten(document, '', settings);
    return settings;
  } catch (cause) {
    const [reason = ''] = (cause as Error).message.split(/:?\n/);
    throw new StartUpError(`Cannot read the settings in ${file}: ${reason}`, { cause });
  }
}

/** Nested keys become dotted ones, and lists are joined by commas. */
function flatten(mapping: Map<Yaml, Yaml>, prefix: string, settings: Map<string, string>): void {
  for (const [key, value] of mapping) {
    const name = prefix + textOf(key, 'a key');
    if (value instanceof Map) flatten(value, `${name}.`, settings);
    else if (settings.has(name)) throw new Error(`"${name}" is set twice`);
    else
      settings.set(
        name,
        [value]
          .flat()
          .map((item) => textOf(item, `each item of "${name}"`))
          .join(),
      );
  }
}

function textOf(value: Yaml, what: string): string {
  if (typeof value === 'string' || value === null) return value ?? '';
  throw new Error(`${what} must be plain text`);
}
