create table bikes (id int, "Frame" object as (size smallint), gears int[]);
> ok 1
create table shop.bells (id int);
> ok 1
create table shop.bikes (id int);
> ok 1
create view fast as select id from bikes;
> ok 1
create schema spare;
> ok 1
show tables;
> table_name
> bells
> bikes
show tables from shop like 'be%';
> table_name
> bells
show tables where table_schema = 'doc';
> table_name
> bikes
show columns from bikes;
> column_name | data_type
> Frame | object
> Frame['size'] | smallint
> gears | integer_array
> id | integer
show columns in bikes from shop;
> column_name | data_type
> id | integer
show columns from bikes where data_type like '%array';
> column_name | data_type
> gears | integer_array
show columns from absent;
> error unknownRelation: Relation 'absent' unknown
show schemas like 's%';
> schema_name
> shop
> spare
> sys
show create table fast;
> error operationNotAllowed: The view "doc.fast" does not allow SHOW CREATE TABLE
