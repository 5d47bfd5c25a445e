import { describe, expect, test } from 'vitest';
import { requireOwnSite, requireTrustedClient } from './trust.js';

describe('trust', () => {
  test.each(['127.0.0.1', '127.8.9.10', '::1', '::ffff:127.0.0.1'])('crate at %s', (address) => {
    expect(() => requireTrustedClient('crate', address)).not.toThrow();
    expect(() => requireTrustedClient('alice', address)).toThrow('User "alice" does not exist');
  });

  test.each(['192.0.2.1', '::ffff:192.0.2.1', '2001:db8::1', '1127.0.0.1', ''])(
    'nobody at "%s"',
    (address) => {
      expect(() => requireTrustedClient('crate', address)).toThrow('only on a loopback address');
    },
  );

  test.each([
    [undefined, undefined],
    ['localhost', undefined],
    ['LOCALHOST:4200', 'http://localhost:4200'],
    ['127.0.0.1:4200', 'http://127.0.0.1:4200'],
    ['[::1]:4200', 'http://[::1]:4200'],
  ])('the host %s with the origin %s', (host, origin) => {
    expect(() => requireOwnSite(host, origin)).not.toThrow();
  });

  test.each([
    ['site.example:4200', undefined],
    ['site.example:4200', 'http://site.example:4200'],
    ['127.0.0.1.site.example', undefined],
    ['localhost.site.example', undefined],
    ['localhost:4200@site.example', undefined],
    ['', undefined],
    ['localhost:4200', 'https://site.example'],
    ['localhost:4200', 'http://localhost:3000'],
    ['localhost:4200', 'null'],
    [undefined, 'http://localhost'],
  ])('not the host %s with the origin %s', (host, origin) => {
    expect(() => requireOwnSite(host, origin)).toThrow(
      expect.objectContaining({ httpStatus: 403 }),
    );
  });
});
