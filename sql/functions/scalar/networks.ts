import {
  BOOLEAN,
  describeValue,
  IP,
  ipToBigInt,
  ipv4Number,
  parseIp,
  SqlError,
  TEXT,
} from '../../../values/index.js';
import { scalar } from '../definition.js';

const IPV4_BITS = 32;
const IPV6_BITS = 128;

function membershipTest(network: string): (address: string) => boolean {
  const [, written, prefix] = /^([^/]+)\/(\d{1,3})$/.exec(network) ?? [];
  const hostBits = (written?.includes(':') ? IPV6_BITS : IPV4_BITS) - Number(prefix);
  if (written === undefined || hostBits < 0) {
    throw new SqlError(
      'invalidArgument',
      `'${describeValue(network)}' is not a network in CIDR notation, such as 10.0.0.0/8`,
    );
  }
  const base = parseIp(written);
  if (!written.includes(':')) {
    const size = 2 ** hostBits;
    const block = Math.floor(ipv4Number(base) / size);
    return (address) => !address.includes(':') && Math.floor(ipv4Number(address) / size) === block;
  }
  const shift = BigInt(hostBits);
  const block = ipToBigInt(base) >> shift;
  return (address) => ipToBigInt(address) >> shift === block;
}

export const networkOperators = [
  scalar('<<', 'Whether an IP address lies in a network that is written in CIDR notation.', [
    {
      parameters: [IP, TEXT],
      returns: BOOLEAN,
      bind: ({ constants: [, fixed] }) =>
        typeof fixed === 'string'
          ? membershipTest(fixed)
          : (address: string, network: string) => membershipTest(network)(address),
    },
  ]),
];
