import { resolve } from 'node:path';
import { SqlError } from '../../../../values/index.js';

/** A scheme has at least two letters, since one letter is a drive. */
const SCHEME = /^([a-z][a-z\d+.-]+):\/\//i;
const FILE_URI = /^file:(?:\/\/(?:localhost)?(?=\/)|(?=\/[^/]))/i;

/** The absolute path that a path or a `file://` URI names on this node. */
export function localPathOf(uri: string): string {
  const scheme = SCHEME.exec(uri)?.[1]!.toLowerCase();
  // The rest of such a URI may hold a secret key, so it is not shown.
  if (scheme !== undefined && scheme !== 'file')
    throw new SqlError('unsupported', `COPY supports only local files, and not ${scheme}:// URIs`);
  if (scheme !== undefined && !FILE_URI.test(uri)) {
    throw new SqlError(
      'invalidArgument',
      `The URI ${uri} has no absolute path. Write file:///folder/file, with three slashes`,
    );
  }
  const path = FILE_URI.test(uri) ? withoutEscapes(uri.replace(FILE_URI, '')) : uri;
  if (path === '' || path.includes('\0'))
    throw new SqlError('invalidArgument', 'The path of a COPY is empty or has a NUL character');
  return resolve(path);
}

/** A percent sign that starts no escape is part of the name. */
function withoutEscapes(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

export function uriOf(path: string): string {
  return `file://${path}`;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'No such file or directory',
  ENOTDIR: 'Not a directory',
  EEXIST: 'A file is in the way',
  EISDIR: 'Is a directory',
  EACCES: 'Permission denied',
  EPERM: 'Operation not permitted',
  EROFS: 'Read-only file system',
  ESPIPE: 'Not a regular file',
  ENOSPC: 'No space left on device',
  ENAMETOOLONG: 'File name too long',
};

export function codeOf(error: unknown): string | undefined {
  return error instanceof SqlError ? undefined : (error as NodeJS.ErrnoException).code;
}

/** Why the file system refused. Any other error is thrown on. */
export function reasonOf(error: unknown): string {
  const code = codeOf(error);
  if (code === undefined) throw error;
  return REASONS[code] ?? (error as Error).message;
}
