create table trees (name text, height int);
> ok 1
insert into trees values ('oak', 30), ('yew', 12);
> ok 2
create view tall as select * from trees where height > 20;
> ok 1
create view park.named (label, metres) as select name, height from tall order by 1;
> ok 1
select * from park.named;
> label | metres
> oak | 30
create view tall as select 1;
> error relationExists: Relation 'doc.tall' already exists.
create or replace view trees as select 1;
> error relationExists: Relation 'doc.trees' already exists.
create or replace view tall as select * from park.named;
> error invalidDefinition: The view doc.tall refers to itself, or lies under 100 others
create view twice as select name, name from trees;
> error invalidDefinition: The view would have two columns named name
-- args: [1]
create view open as select * from trees where height > ?;
> error invalidDefinition: A definition that is stored cannot have parameters
create or replace view tall as select * from trees where height > 10;
> ok 1
alter table park.named rename to labels;
> ok -1
select * from park.labels;
> label | metres
> oak | 30
> yew | 12
insert into tall values ('fir', 40);
> error operationNotAllowed: The view "doc.tall" does not allow INSERT
drop table tall;
> error operationNotAllowed: The view "doc.tall" does not allow DROP TABLE
drop view trees;
> error operationNotAllowed: "doc.trees" is a table, not a view
drop view tall, absent;
> error unknownRelation: Relation 'absent' unknown
drop view if exists tall, absent cascade;
> ok 1
select * from park.labels;
> error unknownSchema: Schema 'park' unknown

create schema grove;
> ok 1
create schema grove;
> error schemaExists: Schema 'grove' already exists
create schema if not exists doc;
> ok 0
select * from grove.absent;
> error unknownRelation: Relation 'grove.absent' unknown
alter table trees rename to grove.old;
> ok -1
create table grove.new (name text);
> ok 1
alter table grove.new rename to old;
> error relationExists: Relation 'grove.old' already exists.
alter cluster swap table grove.new to grove.old;
> ok 1
select count(*) from grove.new;
> count
> 2
alter cluster swap table grove.new to grove.old with (drop_source = true);
> ok 1
select count(*) from grove.new;
> error unknownRelation: Relation 'grove.new' unknown
create view outside as select name from grove.old;
> ok 1
drop schema grove;
> error dependentObjects: Schema 'grove' holds 'old'. DROP SCHEMA ... CASCADE drops all that it holds
drop schema sys;
> error invalidSchemaName: The schema "sys" is read-only
drop schema if exists grove, absent cascade;
> ok 1
select * from outside;
> error unknownRelation: Relation 'outside' unknown
select * from grove.old;
> error unknownSchema: Schema 'grove' unknown
