import { DOUBLE, GEO_POINT, type GeoPoint, TEXT } from '../../../values/index.js';
import { scalar } from '../definition.js';
import { DATE_LINE, POLE, RADIANS_PER_DEGREE } from './date-line.js';

/** The mean radius of WGS 84. */
const EARTH_RADIUS_METERS = 6_371_008.7714;

const GEOHASH_DIGITS = '0123456789bcdefghjkmnpqrstuvwxyz';
const GEOHASH_LENGTH = 12;
const BITS_PER_DIGIT = 5;
const BITS_PER_AXIS = (GEOHASH_LENGTH * BITS_PER_DIGIT) / 2;

const haversine = (degrees: number): number => Math.sin((degrees * RADIANS_PER_DEGREE) / 2) ** 2;

function distance(a: GeoPoint, b: GeoPoint): number {
  const narrowing = Math.cos(a[1] * RADIANS_PER_DEGREE) * Math.cos(b[1] * RADIANS_PER_DEGREE);
  const angle = haversine(b[1] - a[1]) + narrowing * haversine(b[0] - a[0]);
  return 2 * EARTH_RADIUS_METERS * Math.asin(Math.min(1, Math.sqrt(angle)));
}

/** The upper limit itself belongs to the last cell. */
function cellOf(degrees: number, limit: number): number {
  const cells = 2 ** BITS_PER_AXIS;
  return Math.min(cells - 1, Math.floor((degrees / limit) * (cells / 2)) + cells / 2);
}

/** The bits of the two cell numbers take turns, starting with the longitude's highest. */
function geohash([longitude, latitude]: GeoPoint): string {
  const cells = [cellOf(longitude, DATE_LINE), cellOf(latitude, POLE)];
  let hash = '';
  for (let bit = 0; hash.length < GEOHASH_LENGTH;) {
    let digit = 0;
    for (const end = bit + BITS_PER_DIGIT; bit < end; bit++) {
      digit = digit * 2 + ((cells[bit & 1]! >> (BITS_PER_AXIS - 1 - (bit >> 1))) & 1);
    }
    hash += GEOHASH_DIGITS[digit]!;
  }
  return hash;
}

export const pointFunctions = [
  scalar('distance', 'The meters between two points, along a great circle of a spherical earth.', [
    { parameters: [GEO_POINT, GEO_POINT], returns: DOUBLE, run: distance },
  ]),
  scalar('longitude', "A point's degrees east.", [
    { parameters: [GEO_POINT], returns: DOUBLE, run: (point: GeoPoint) => point[0] },
  ]),
  scalar('latitude', "A point's degrees north.", [
    { parameters: [GEO_POINT], returns: DOUBLE, run: (point: GeoPoint) => point[1] },
  ]),
  scalar('geohash', "A point's geohash of 12 characters.", [
    { parameters: [GEO_POINT], returns: TEXT, run: geohash },
  ]),
];
