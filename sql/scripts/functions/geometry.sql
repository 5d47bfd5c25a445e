select round(distance([0, 0], [1, 0])) as degree, round(distance([179.5, 0], [-179.5, 0])) as across, round(distance([0, 90], [0, -90])) as poles,
  distance('POINT (3 4)', [3, 4]) as same, distance(null, [0, 0]) as unknown;
> degree | across | poles | same | unknown
> 111195 | 111195 | 20015114 | 0.0 | NULL
select longitude('POINT (-3.5 40)') as x, latitude([-3.5, 40]) as y, geohash([-5.6, 42.6]) as a, geohash([180, 90]) as b, geohash([-180, -90]) as c;
> x | y | a | b | c
> -3.5 | 40.0 | ezs42e44yx96 | zzzzzzzzzzzz | 000000000000

create table regions (name text, shape geo_shape) clustered into 2 shards;
> ok 1
insert into regions values
  ('frame', 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))'),
  ('islands', 'MULTIPOLYGON (((20 0, 22 0, 22 2, 20 2, 20 0)), ((22 0, 24 0, 24 2, 22 2, 22 0)))'),
  ('pacific', 'POLYGON ((170 -10, -170.1 -10, -170.1 10, 170 10, 170 -10), (-175 -1, 175 -1, 175 1, -175 1, -175 -1))'),
  ('arctic', 'POLYGON ((10 80, 130 80, -110 80, 10 80))'),
  ('antarctic', 'POLYGON ((-180 -70, -60 -70, 60 -70, 180 -70, 180 -90, -180 -90, -180 -70))'),
  ('route', 'LINESTRING (160 30, -160 50)'),
  ('world', 'POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))');
> ok 7
select name, round(area(shape), 3) as area from regions order by name;
> name | area
> antarctic | 1243.929
> arctic | 313.363
> frame | 95.509
> islands | 7.998
> pacific | 375.983
> route | 0.000
> world | 41252.961
select p, array_agg(name order by name) as inside
  from unnest(['POINT (1 1)', 'POINT (5 5)', 'POINT (4 5)', 'POINT (23 1)', 'POINT (-180 5)', 'POINT (-170.1 5)', 'POINT (179 0)', 'POINT (-40 85)', 'POINT (77 90)', 'POINT (0 -80)', 'POINT (180 40)', 'POINT (0 40)']) t (p), regions
  where within(p::geo_point, shape) group by p order by p;
> p | inside
> POINT (-170.1 5) | ["pacific","world"]
> POINT (-180 5) | ["pacific","world"]
> POINT (-40 85) | ["arctic","world"]
> POINT (0 -80) | ["antarctic","world"]
> POINT (0 40) | ["world"]
> POINT (1 1) | ["frame","world"]
> POINT (179 0) | ["world"]
> POINT (180 40) | ["route","world"]
> POINT (23 1) | ["islands","world"]
> POINT (4 5) | ["frame","world"]
> POINT (5 5) | ["world"]
> POINT (77 90) | ["arctic","world"]
select s, array_agg(name order by name) filter (where within(s, shape)) as inside, array_agg(name order by name) filter (where intersects(shape, s)) as meets
  from unnest(['LINESTRING (1 1, 9 9)', 'POLYGON ((21 1, 23 1, 22 2, 21 1))', 'POLYGON ((4.5 4.5, 5.5 4.5, 5 5, 4.5 4.5))', 'LINESTRING (172 5, -172 5)',
    'MULTIPOINT (1 1, 21 1)', 'LINESTRING (0 85, 100 85)', 'GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (0 0, 0 10))']) t (s), regions group by s order by s;
> s | inside | meets
> GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (0 0, 0 10)) | ["frame","world"] | ["frame","world"]
> LINESTRING (0 85, 100 85) | ["arctic","world"] | ["arctic","world"]
> LINESTRING (1 1, 9 9) | ["world"] | ["frame","world"]
> LINESTRING (172 5, -172 5) | ["pacific","world"] | ["pacific","world"]
> MULTIPOINT (1 1, 21 1) | ["world"] | ["frame","islands","world"]
> POLYGON ((21 1, 23 1, 22 2, 21 1)) | ["islands","world"] | ["islands","world"]
> POLYGON ((4.5 4.5, 5.5 4.5, 5 5, 4.5 4.5)) | ["world"] | ["world"]
select intersects('LINESTRING (170 0, 180 0)', 'LINESTRING (-180 0, -170 5)') as edge, intersects('LINESTRING (170 0, 180 0)', 'LINESTRING (-180 1, -170 5)') as apart,
  intersects('LINESTRING (0 80, 0 90)', 'LINESTRING (50 80, 50 90)') as pole, within('LINESTRING (180 1, 180 2)', 'POLYGON ((-180 0, -170 0, -180 5, -180 0))') as meridian,
  within([1, 1], {type = 'Point', coordinates = [1, 1]}) as itself, within(null, 'POINT (0 0)') as unknown;
> error invalidCast: Cannot cast value `[1, 1]` to type `geo_shape`
select within('POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))', 'POLYGON ((0 0, 1 1, 2 0, 2 2, 0 2, 0 0))');
> error invalidArgument: A shape is not valid: side location conflict [ (1, 1, NaN) ]

select 'LINESTRING (0 0, 1 1, 1 1, 2 2)'::geo_shape = 'LINESTRING (2 2, 0 0)'::geo_shape as line,
  'POLYGON ((1 0, 2 0, 0 2, 0 0, 1 0))'::geo_shape = 'POLYGON ((0 0, 0 2, 1 1, 2 0, 0 0))'::geo_shape as ring,
  'LINESTRING (-100 0, 0 0, 100 0)'::geo_shape = 'LINESTRING (-100 0, 100 0)'::geo_shape as other_way;
> line | ring | other_way
> true | true | false

-- types
select vector_similarity([1, 2], [1, 2]) as same, vector_similarity([0, 0, 1]::float_vector(3), [1, 1, 0]) as apart, vector_similarity(null, [1]) as unknown;
> same: real | apart: real | unknown: real
> 1.0 | 0.25 | NULL
select vector_similarity([1], [1, 2]);
> error invalidArgument: Vectors must have the same length, not 1 and 2
