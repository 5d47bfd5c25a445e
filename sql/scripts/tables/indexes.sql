create table places (name text index using fulltext with (analyzer = 'english'), tags text[],
  area geo_shape index using quadtree with (precision = '1km', distance_error_pct = 0.1),
  index words using fulltext (name, tags));
> ok 1
alter table places drop tags;
> error dependentObjects: Column tags cannot be dropped: the index words uses it
alter table places add words text;
> error invalidDefinition: The index words has the name of a column or of another index
create table bad (n int index using fulltext);
> error invalidDefinition: Column n is of type integer, so its index cannot be FULLTEXT
create table bad (t text index using geohash);
> error invalidDefinition: Column t is of type text, so its index cannot be GEOHASH
create table bad (t text index using btree);
> error invalidDefinition: Unknown index method "btree". The methods are: plain, fulltext, geohash, quadtree, bkdtree
create table bad (t text index using fulltext with (language = 'de'));
> error invalidSetting: Unknown option "language" for a fulltext index. Its options are: analyzer
create table bad (g geo_shape index using geohash with (precision = 'fine'));
> error invalidSetting: Invalid value "fine" for "precision": it must be a distance, such as 50m or 0.5km
create table bad (g geo_shape index using geohash with (distance_error_pct = 0.6));
> error invalidSetting: Invalid value "0.6" for "distance_error_pct": it must be a number from 0 to 0.5
create table bad (o object index off);
> error invalidDefinition: Column o is of type object, so its index cannot be OFF
create table bad (t text index off index using plain);
> error invalidDefinition: Column t has more than one INDEX clause
create table bad (t text index using fulltext) partitioned by (t);
> error invalidDefinition: The partition column t cannot have a full-text index
create table bad (t text, n int, index both_ using fulltext (t, n));
> error invalidDefinition: Column n is of type integer, so its index cannot be FULLTEXT
