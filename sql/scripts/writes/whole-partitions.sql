create table sales (id int, shop object as (city text), year int) clustered into 1 shards partitioned by (shop['city'], year);
> ok 1
insert into sales values (1, {city = 'Bern'}, 2020), (2, {city = 'Bern'}, 2020), (3, {city = 'Bern'}, 2021),
  (4, {city = 'Oslo'}, 2021), (5, null, null), (6, {city = 'Rome'}, 2022);
> ok 6
create view partitions as select count(*) from information_schema.table_partitions;
> ok 1
select * from partitions;
> count
> 5
-- args: [2021]
delete from sales where shop['city'] = 'Bern' and year < ?;
> ok 2
select * from partitions;
> count
> 4
delete from sales where year = 2021 and id = 3;
> ok 1
delete from sales where year = (select max(year) from sales);
> ok 1
select * from partitions;
> count
> 4
delete from sales where year is null;
> ok 1
delete from sales where year = 1999;
> ok 0
select id from sales;
> id
> 4
truncate sales;
> ok 1
select * from partitions;
> count
> 3
insert into sales values (7, {city = 'Oslo'}, 2021);
> ok 1
delete from sales;
> ok 1
select * from partitions;
> count
> 0

create table plain (id int primary key);
> ok 1
insert into plain values (1), (2), (3);
> ok 3
delete from plain where false;
> ok 0
delete from plain;
> ok 3
insert into plain values (1);
> ok 1
truncate table plain, sales;
> ok 2
select count(*) from plain;
> count
> 0
