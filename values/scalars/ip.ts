import { invalidValue } from './value-errors.js';

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const IPV4 = new RegExp(String.raw`^(?:${OCTET}\.){3}${OCTET}$`);
const LONGEST_ADDRESS = 45;
const GROUP_COUNT = 8;
const IPV4_PREFIX = [0, 0, 0, 0, 0, 0xffff];

/** The canonical form: dotted for IPv4, also where it is mapped into IPv6; otherwise RFC 5952. */
export function parseIp(text: string): string {
  if (IPV4.test(text)) return text;
  const groups = text.length <= LONGEST_ADDRESS ? groupsOf(text) : undefined;
  if (!groups) throw invalidValue(text, 'ip');
  const isMapped = IPV4_PREFIX.every((group, index) => groups[index] === group);
  return isMapped ? ipFromNumber(groups[6]! * 0x10000 + groups[7]!) : formatIpv6(groups);
}

/** The IPv4 address for an unsigned 32-bit integer. */
export function ipFromNumber(address: number): string {
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff).join('.');
}

/** The 128 bits of a valid address. IPv4 lies in ::ffff:0:0/96. */
export function ipToBigInt(address: string): bigint {
  return groupsOf(address)!.reduce((bits, group) => (bits << 16n) | BigInt(group), 0n);
}

export function compareIp(left: string, right: string): number {
  if (!left.includes(':') && !right.includes(':')) return ipv4Number(left) - ipv4Number(right);
  const [a, b] = [groupsOf(left)!, groupsOf(right)!];
  const index = a.findIndex((group, at) => group !== b[at]);
  return index < 0 ? 0 : a[index]! - b[index]!;
}

export function ipv4Number(address: string): number {
  let number = 0;
  let octet = 0;
  for (let at = 0; at < address.length; at++) {
    const digit = address.charCodeAt(at) - 0x30;
    if (digit < 0) number = (number + octet) * 256;
    octet = digit < 0 ? 0 : octet * 10 + digit;
  }
  return number + octet;
}

function groupsOf(address: string): number[] | undefined {
  let text = address.includes(':') ? address : `::ffff:${address}`;
  const last = text.slice(text.lastIndexOf(':') + 1);
  if (IPV4.test(last)) {
    const number = ipv4Number(last);
    text = `${text.slice(0, -last.length)}${(number >>> 16).toString(16)}:${(number & 0xffff).toString(16)}`;
  } else if (!address.includes(':')) return undefined;
  const halves = text.split('::').map((half) => (half === '' ? [] : half.split(':')));
  const [head = [], tail = []] = halves;
  const omitted = GROUP_COUNT - head.length - tail.length;
  if (halves.length > 2 || (halves.length === 2 ? omitted < 1 : omitted !== 0)) return undefined;
  const groups = [...head, ...Array<string>(omitted).fill('0'), ...tail];
  if (!groups.every((group) => /^[\da-f]{1,4}$/i.test(group))) return undefined;
  return groups.map((group) => parseInt(group, 16));
}

function formatIpv6(groups: readonly number[]): string {
  let [zerosEnd, zeros, run] = [0, 0, 0];
  for (const [index, group] of groups.entries()) {
    run = group === 0 ? run + 1 : 0;
    if (run > zeros) [zerosEnd, zeros] = [index + 1, run];
  }
  const digits = groups.map((group) => group.toString(16));
  if (zeros < 2) return digits.join(':');
  return `${digits.slice(0, zerosEnd - zeros).join(':')}::${digits.slice(zerosEnd).join(':')}`;
}
