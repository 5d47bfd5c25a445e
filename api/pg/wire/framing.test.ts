import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkHeader, decodeMessage } from './frontend-messages.js';
import { type Header, MessageFramer } from './message-framer.js';
import { locatedIn, ProtocolViolation } from './wire-errors.js';
import { WireWriter } from './wire-writer.js';
import { SqlError } from '../../../values/index.js';

const TYPES = Array.from('QPBEDCSHXFdcf');
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

describe('framing', () => {
  test('finds the messages that were written, however the bytes are split', () => {
    const messages = fc.array(fc.tuple(fc.constantFrom(...TYPES), fc.uint8Array()));
    const sizes = fc.infiniteStream(fc.integer({ min: 1, max: 40 }));
    fc.assert(
      fc.property(messages, sizes, (sent, chunkSizes) => {
        const out = new WireWriter(1);
        for (const [type, body] of sent) {
          out.beginMessage(type);
          out.bytes(body);
          out.endMessage();
        }
        const framer = new MessageFramer();
        const received = [];
        let header: Header | undefined;
        for (let at = 0; at < out.length;) {
          framer.push(out.view().subarray(at, (at += chunkSizes.next().value as number)));
          while ((header ??= framer.takeHeader(true)) && header.bodyBytes <= framer.bufferedBytes) {
            received.push([
              header.type,
              new Uint8Array(Buffer.concat(framer.take(header.bodyBytes))),
            ]);
            header = undefined;
          }
        }
        expect(received).toEqual(sent);
        expect(framer.bufferedBytes).toBe(0);
      }),
    );
  });

  test.each([
    ['Q', -1],
    ['Q', 100 * 2 ** 20 + 1],
    ['E', 10_001],
    ['S', 1],
    ['', 10_001],
    ['?', 0],
  ])('refuses the type "%s" with %i bytes by its header', (type, bodyBytes) => {
    expect(() => checkHeader({ type, bodyBytes })).toThrow(ProtocolViolation);
  });

  test('decodes a Bind', () => {
    const body = hex('7000 7300 0001 0001 0002 00000002 abcd ffffffff 0002 0000 0001');
    expect(decodeMessage('B', body)).toEqual({
      kind: 'bind',
      portal: 'p',
      statement: 's',
      parameterFormats: ['binary'],
      parameters: [hex('abcd'), null],
      resultFormats: ['text', 'binary'],
    });
    for (const wrong of [body.subarray(0, -1), Buffer.concat([body, hex('00')])]) {
      expect(() => decodeMessage('B', wrong)).toThrow(ProtocolViolation);
    }
  });

  test('takes any body for a message, a refusal or a violation', () => {
    const bytes = fc.array(fc.constantFrom(0, 0, 0, 1, 2, 0x50, 0x53, 0xff), { maxLength: 24 });
    fc.assert(
      fc.property(fc.constantFrom(...TYPES), bytes, (type, body) => {
        let message;
        try {
          message = decodeMessage(type, Buffer.from(body));
        } catch (error) {
          expect(error).toBeInstanceOf(ProtocolViolation);
        }
        expect(message).not.toMatchObject({ error: { kind: 'internal' } });
      }),
      { numRuns: 5000 },
    );
  });
});

describe('writing', () => {
  test('drops a message that was left unfinished', () => {
    const out = new WireWriter();
    out.beginMessage('D');
    out.int16(1);
    out.beginMessage('E');
    out.endMessage();
    expect(out.view()).toEqual(hex('45 00000004'));
  });

  test('keeps a zero byte in a text from ending its field', () => {
    const out = new WireWriter();
    out.string('a\0C12345');
    expect(out.view().indexOf(0)).toBe(out.length - 1);
  });

  test('encodes any text and any 64-bit integer as Node.js does', () => {
    const integers = fc.oneof(fc.maxSafeInteger(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n));
    const texts = fc.oneof(fc.string({ size: 'medium' }), fc.string({ unit: 'binary' }));
    fc.assert(
      fc.property(texts, integers, (text, integer) => {
        const out = new WireWriter(1);
        out.text(text);
        out.int64(integer);
        expect(out.view().toString('utf8', 0, out.length - 8)).toBe(text);
        expect(out.view().readBigInt64BE(out.length - 8)).toBe(BigInt(integer));
      }),
    );
  });

  test('counts the position of an error in characters', () => {
    const error = new SqlError('syntax', 'x', { position: { line: 1, column: 5, offset: 5 } });
    expect(locatedIn("'😀' x", error)).toMatchObject({ fields: { characterPosition: 5 } });
  });
});
