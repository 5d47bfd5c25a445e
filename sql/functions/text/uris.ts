// The URL class will not do: it normalizes paths and hosts, and drops a scheme's default port.
import { unescape } from 'node:querystring';
import {
  type DataType,
  describeValue,
  emptyObject,
  INTEGER,
  OBJECT,
  objectFrom,
  objectOf,
  SqlError,
  TEXT,
  type Value,
  type ValueObject,
} from '../../../values/index.js';
import { scalar } from '../definition.js';

const COMPONENTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/;
const SCHEME = /^[a-z][a-z\d+.-]*$/i;
const AUTHORITY = /^(?:([^@]*)@)?(\[[\w:.%]+\]|[^@:[\]]+)(?::(\d{0,9}))?$/;
const FORBIDDEN = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-f]{2})/iu;
/** Far above what browsers and servers take. */
const MAX_URI_LENGTH = 65_536;

const COMPONENT_TYPES = {
  scheme: TEXT,
  userinfo: TEXT,
  hostname: TEXT,
  port: INTEGER,
  path: TEXT,
  query: TEXT,
  fragment: TEXT,
};

type Components = Record<keyof typeof COMPONENT_TYPES, string | undefined>;
type Decode = (text: string) => string;

function invalid(text: string, reason: string): SqlError {
  return new SqlError('invalidArgument', `Cannot parse '${describeValue(text)}': ${reason}`);
}

function split(text: string): Components {
  if (text.length > MAX_URI_LENGTH) {
    throw invalid(text, `a URI may have up to ${MAX_URI_LENGTH} characters`);
  }
  const match = FORBIDDEN.test(text) ? null : COMPONENTS.exec(text);
  if (!match) throw invalid(text, 'it has a character that a URI must escape');
  const [, scheme, authority, path, query, fragment] = match;
  if (scheme !== undefined && !SCHEME.test(scheme)) throw invalid(text, 'its scheme is malformed');
  const [, userinfo, hostname, port] = AUTHORITY.exec(authority ?? '') ?? [];
  return { scheme, userinfo, hostname, port, path, query, fragment };
}

function toObject(components: Components, decode: Decode): Record<string, Value> {
  const valueOf = (name: string, text: string | undefined): Value => {
    if (name === 'port') return text ? Number(text) : null;
    if (text === undefined) return null;
    return name === 'scheme' || name === 'hostname' ? text : decode(text);
  };
  return objectFrom(Object.entries(components).map(([name, text]) => [name, valueOf(name, text)]));
}

function parseUri(text: string): ValueObject {
  const components = split(text);
  // As in `mailto:someone@example.org`, where what follows the scheme has no known structure.
  const isOpaque =
    components.scheme !== undefined && !text.startsWith('/', components.scheme.length + 1);
  return toObject(
    isOpaque ? { ...components, path: undefined, query: undefined } : components,
    unescape,
  );
}

const decodeForm: Decode = (text) => unescape(text.replaceAll('+', ' '));

function parametersOf(query: string): ValueObject {
  const parameters = emptyObject();
  for (const parameter of query.split(/&(?!amp;)/)) {
    const equals = parameter.indexOf('=');
    const key = decodeForm(equals > 0 ? parameter.slice(0, equals) : parameter);
    const value = equals > 0 ? decodeForm(parameter.slice(equals + 1)) : '';
    ((parameters[key] ??= []) as Value[]).push(value === '' ? null : value);
  }
  return parameters;
}

function parseUrl(text: string): ValueObject {
  const components = split(text);
  const { scheme, query } = components;
  if (scheme === undefined) throw invalid(text, 'a URL starts with a scheme');
  const url = toObject({ ...components, scheme: scheme.toLowerCase() }, decodeForm);
  url['parameters'] = query ? parametersOf(query) : null;
  return url;
}

function objectWith(types: Record<string, DataType>): DataType {
  return objectOf(Object.entries(types).map(([name, type]) => ({ name, type })));
}

export const uriFunctions = [
  scalar('parse_uri', 'The decoded components of a URI.', [
    { parameters: [TEXT], returns: objectWith(COMPONENT_TYPES), run: parseUri },
  ]),
  scalar('parse_url', "The decoded components of a URL, and its query's parameters.", [
    {
      parameters: [TEXT],
      returns: objectWith({ ...COMPONENT_TYPES, parameters: OBJECT }),
      run: parseUrl,
    },
  ]),
];
