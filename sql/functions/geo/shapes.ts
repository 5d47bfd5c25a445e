import {
  BOOLEAN,
  converter,
  DOUBLE,
  GEO_SHAPE,
  type Geometry,
  type Value,
} from '../../../values/index.js';
import { type CallSite, type Implementation, scalar } from '../definition.js';
import { keepingLast } from '../last-result.js';
import { areaFromEquator, unwrapRing } from './date-line.js';
import { partsOf } from './map-pieces.js';
import { intersects, isPointWithin, isWithin } from './relations.js';

function area(shape: Geometry): number {
  let total = 0;
  for (const part of partsOf(shape)) {
    if (part.type !== 'Polygon') continue;
    for (const [index, ring] of part.coordinates.entries()) {
      total += Math.abs(areaFromEquator(unwrapRing(ring))) * (index === 0 ? 1 : -1);
    }
  }
  return total;
}

/** Goes by the argument's own type: points are spared becoming shapes, and text may be either. */
function within({ types: [type] }: CallSite): Implementation {
  if (type!.kind === 'geo_point') return isPointWithin;
  const toShape = keepingLast(converter(type!, GEO_SHAPE, 'explicit'));
  return (inner: Value, outer: Geometry) => isWithin(toShape(inner) as Geometry, outer);
}

export const shapeFunctions = [
  scalar('within', 'Whether all of the first shape lies in the second or on its boundary.', [
    { parameters: ['any', GEO_SHAPE], returns: BOOLEAN, bind: within },
  ]),
  scalar('intersects', 'Whether two shapes share a point.', [
    { parameters: [GEO_SHAPE, GEO_SHAPE], returns: BOOLEAN, run: intersects },
  ]),
  scalar('area', "The area of a shape's polygons on the sphere, in square degrees.", [
    { parameters: [GEO_SHAPE], returns: DOUBLE, run: area },
  ]),
];
