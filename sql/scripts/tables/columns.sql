create table parcels (id int primary key, weight double constraint positive check (weight > 0),
  box object as (width int, depth int, area as box['width'] * box['depth']), note text,
  items array(object as (count int)), check (items[1]['count'] < weight)) clustered into 4 shards;
> ok 1
insert into parcels (id, weight, box, note) values (1, 2.5, {width = 2, depth = 3}, 'old');
> ok 1

alter table parcels add column route['from']['city'] text, add fragile boolean check (fragile);
> ok -1
insert into parcels (id, route) values (2, {"from" = {city = 'Graz'}});
> ok 1
insert into parcels (id, fragile) values (3, false);
> error checkViolation: Failed CONSTRAINT doc_parcels_fragile_check CHECK (fragile)
alter table parcels add column note text;
> error invalidDefinition: Column note is defined more than once
alter table parcels add column note['x'] text;
> error invalidDefinition: Column note is not an object
alter table parcels add column tare double check (tare < weight);
> error invalidDefinition: The CHECK of a new column may use only the new columns: tare < weight

-- The rows that exist would have no value in these.
alter table parcels add column half as weight / 2;
> error unsupported: Column half can be added only while doc.parcels is empty, since its rows would lack a value
alter table parcels add column depot text primary key;
> error unsupported: Column depot can be added only while doc.parcels is empty, since its rows would lack a value
alter table parcels add column number serial;
> error unsupported: Column number can be added only while doc.parcels is empty, since its rows would lack a value
alter table parcels add column state text default 'new';
> error unsupported: Column state can be added only while doc.parcels is empty, since its rows would lack a value. Add it without a default, and then use ALTER COLUMN ... SET DEFAULT
alter table parcels add column state text;
> ok -1
alter table parcels alter column state set default 'new';
> ok -1
insert into parcels (id) values (3);
> ok 1
alter table parcels alter state drop default;
> ok -1
insert into parcels (id) values (4);
> ok 1
select id, state from parcels order by id;
> id | state
> 1 | NULL
> 2 | NULL
> 3 | new
> 4 | NULL
alter table parcels alter weight set default 'heavy';
> error invalidCast: Cannot cast value `heavy` to type `double precision`
alter table parcels alter weight set default id;
> error unknownColumn: Column id unknown
alter table parcels alter box['area'] set default 1;
> error invalidDefinition: Column box['area'] is generated, so it cannot have a default

-- A name that is dropped and added again shows no old values.
alter table parcels drop column note, drop column if exists absent, drop route['from']['city'], drop fragile;
> ok -1
alter table parcels add column note int, add route['from']['city'] int;
> ok -1
select id, note, route from parcels where id < 3 order by id;
> id | note | route
> 1 | NULL | NULL
> 2 | NULL | {"from":{}}
alter table parcels drop column id;
> error dependentObjects: Column id cannot be dropped: the PRIMARY KEY uses it
alter table parcels drop column box['width'];
> error dependentObjects: Column box['width'] cannot be dropped: the generated column box['area'] uses it
alter table parcels drop column weight;
> error dependentObjects: Column weight cannot be dropped: the constraint doc_parcels_check uses it
alter table parcels drop column _id;
> error unknownColumn: Column _id unknown

-- Stored expressions follow a rename.
alter table parcels rename box to crate, rename crate['width'] to crate['Breadth'], rename weight to "select",
  rename items['count'] to items['n'], rename id to code;
> ok -1
insert into parcels (code, crate) values (5, {"Breadth" = 4, depth = 5}) returning crate;
> crate
> {"Breadth":4,"depth":5,"area":20}
select code, "select", crate from parcels where code = 1;
> code | select | crate
> 1 | 2.5 | {"Breadth":2,"depth":3,"area":6}
alter table parcels rename note to state;
> error invalidDefinition: Column state exists already
alter table parcels rename crate['depth'] to depth;
> error invalidDefinition: Column crate['depth'] cannot become depth: renaming does not move it to another object
alter table parcels rename note to _note;
> error invalidColumnName: The column name "_note" looks like a system column
insert into parcels (code, "select") values (6, -1);
> error checkViolation: Failed CONSTRAINT positive CHECK ("select" > 0)
alter table parcels drop constraint positive;
> ok -1
alter table parcels drop constraint positive;
> error invalidArgument: doc.parcels has no CHECK constraint named "positive". It has: doc_parcels_check
insert into parcels (code, "select") values (6, -1);
> ok 1
alter table parcels drop crate['Breadth'], drop crate, drop route;
> ok -1
show create table parcels;
> SHOW CREATE TABLE doc.parcels
> CREATE TABLE IF NOT EXISTS "doc"."parcels" (
>    "code" INTEGER NOT NULL,
>    "select" DOUBLE PRECISION,
>    "items" ARRAY(OBJECT(DYNAMIC) AS (
>       "n" INTEGER
>    )),
>    "state" TEXT,
>    "note" INTEGER,
>    PRIMARY KEY ("code"),
>    CONSTRAINT doc_parcels_check CHECK(items[1]['n'] < "select")
> )
> CLUSTERED INTO 4 SHARDS
> WITH (
>    column_policy = 'strict',
>    number_of_replicas = '0-1'
> )

-- A table that is empty again can take a new key.
create table pairs (a int constraint pair primary key);
> ok 1
insert into pairs values (1);
> ok 1
delete from pairs where a = 1;
> ok 1
alter table pairs add column b int primary key, add column total as a + b;
> ok -1
insert into pairs values (1, 1), (1, 2) returning total;
> total
> 2
> 3
insert into pairs values (1, 2);
> error duplicateKey: A document with the same primary key exists already: a = 1, b = 2
create table lone (a int);
> ok 1
alter table lone drop a;
> error invalidDefinition: The last column of a table cannot be dropped

-- An ignored object may hold a key before it is declared.
create table loose (id int, o object(ignored));
> ok 1
insert into loose values (1, {k = 5}), (2, {k = 'five'});
> ok 2
alter table loose add o['k'] int;
> ok -1
select o from loose order by id;
> o
> {"k":5}
> {"k":null}
