import { expect, test } from 'vitest';
import { comparatorFor, converter, GEO_POINT, GEO_SHAPE, UNTYPED, type Value } from '../index.js';
import { failure } from '../testing/failure.js';

const point = converter(UNTYPED, GEO_POINT, 'assignment');
const shape = converter(UNTYPED, GEO_SHAPE, 'assignment');

test.each<[Value]>([
  [[9.5, -47]],
  [['9.5', '-47']],
  ['[9.5, -47]'],
  ['(9.5,-47)'],
  ['{9.5,-47}'],
  [' point ( 9.5 -4.7e1 ) '],
  [{ type: 'Point', coordinates: [9.5, -47] }],
])('%o is a point', (value) => {
  expect(point(value)).toEqual([9.5, -47]);
});

test.each<[Value, string]>([
  [[1], 'a position is [longitude, latitude], not [1]'],
  [[181, 0], 'a longitude is a number from -180 to 180, not 181'],
  [[0, NaN], 'a latitude is a number from -90 to 90, not NaN'],
  [[0, null], 'not null'],
  ['[1,2,3]', 'a position is'],
  ['POINT EMPTY', 'a position is'],
  ['LINESTRING (1 1, 2 2)', 'it is a LineString'],
  [5, 'Cannot cast value `5` to type `geo_point`'],
])('%o is no point', (value, reason) => {
  expect(failure(() => point(value))).toContain(reason);
});

test.each([
  ['MULTIPOINT (1 2, 3 4)', 'MultiPoint', '[[1,2],[3,4]]'],
  ['MULTIPOINT ((1 2), (3 4))', 'MultiPoint', '[[1,2],[3,4]]'],
  ['multipoint empty', 'MultiPoint', '[]'],
  ['LINESTRING(1 2,3 4)', 'LineString', '[[1,2],[3,4]]'],
  ['MULTILINESTRING ((1 2, 3 4))', 'MultiLineString', '[[[1,2],[3,4]]]'],
  ['POLYGON ((0 0, 4 0, 0 4, 0 0))', 'Polygon', '[[[0,0],[4,0],[0,4],[0,0]]]'],
  ['POLYGON ((3 1, 3 2, 1 2, 1 1, 3 1))', 'Polygon', '[[[1,1],[1,2],[3,2],[3,1],[1,1]]]'],
  ['POLYGON ((0 0, 1 1, 1 0, 0 1, 0 0))', 'Polygon', '[[[0,0],[1,1],[1,0],[0,1],[0,0]]]'],
  ['MULTIPOLYGON (((0 0, 4 0, 0 4, 0 0)))', 'MultiPolygon', '[[[[0,0],[4,0],[0,4],[0,0]]]]'],
  ['{"type": "point", "coordinates": [1, 2]}', 'Point', '[1,2]'],
])('%s is a shape', (text, type, coordinates) => {
  expect(shape(text)).toEqual({ type, coordinates: JSON.parse(coordinates) });
});

test('collections nest', () => {
  expect(shape('GEOMETRYCOLLECTION (POINT (1 2), GEOMETRYCOLLECTION EMPTY)')).toEqual({
    type: 'GeometryCollection',
    geometries: [
      { type: 'Point', coordinates: [1, 2] },
      { type: 'GeometryCollection', geometries: [] },
    ],
  });
});

test.each<[Value, string]>([
  ['CIRCLE (1 2)', 'the type is CIRCLE, not one of Point, '],
  ['POINT (1 2', "expected ')' but found the end"],
  ['POINT (1 2) x', "expected the end but found 'x'"],
  ['POINT (a b)', "expected a number but found 'a'"],
  ['POINT (1 2 3)', 'a position is'],
  ['LINESTRING (1 2)', 'a line needs at least two positions'],
  ['POLYGON EMPTY', 'a polygon needs at least one ring'],
  ['POLYGON ((0 0, 1 1, 0 0))', 'a ring needs at least four positions'],
  ['POLYGON ((0 0, 1 0, 1 1, 0 1))', 'a ring must end where it starts'],
  [{ type: 'Polygon' }, 'a Polygon needs "coordinates"'],
  [{ type: 'MultiPoint', coordinates: 1 }, 'expected an array, not 1'],
  [{ type: 'GeometryCollection', geometries: [1] }, 'expected an object, not 1'],
])('%o is no shape', (value, reason) => {
  expect(failure(() => shape(value))).toContain(`to type \`geo_shape\`: ${reason}`);
});

test.each([
  ['POLYGON ((0 0, 4 0, 0 4, 0 0))', 'POLYGON ((4 0, 0 0, 0 4, 4 0))', true],
  ['LINESTRING (0 0, 1 1, 2 0)', 'MULTILINESTRING ((2 0, 1 1, 0 0))', true],
  ['MULTIPOINT (1 1, 2 2)', 'GEOMETRYCOLLECTION (POINT (2 2), POINT (1 1))', true],
  ['POLYGON ((0 0, 4 0, 0 4, 0 0))', 'LINESTRING (0 0, 4 0, 0 4, 0 0)', false],
  ['MULTIPOINT (1 1, 2 2)', 'LINESTRING (1 1, 2 2)', false],
])('%s equals %s: %s', (left, right, isEqual) => {
  expect(comparatorFor(GEO_SHAPE)(shape(left), shape(right)) === 0).toBe(isEqual);
});
