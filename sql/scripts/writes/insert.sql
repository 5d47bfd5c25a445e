create table items (id int primary key, name varchar(5) not null, price real default 1.5 check (price >= 0),
  doubled as price * 2);
> ok 1
insert into items (id, name) values (1, 'tea') returning *, _seq_no, _version;
> id | name | price | doubled | _seq_no | _version
> 1 | tea | 1.5 | 3.0 | 0 | 1
insert into items values (2, 'jam', 2.25), (3, 'oil', default);
> ok 2

-- An invalid row fails the statement before anything is written.
insert into items values (4, 'ok', 1), (5, 'too long', 1);
> error valueTooLong: Row 2: Column name: 'too long' is too long for the text type of length: 5
insert into items values (4, 'ok', 1), (5, null, 1);
> error notNullViolation: Row 2: "name" must not be null
insert into items values (4, 'ok', 1), (5, 'debt', -1);
> error checkViolation: Row 2: Failed CONSTRAINT doc_items_price_check CHECK (price >= 0)
insert into items values (4, 'ok', 1, 3);
> error invalidArgument: Column doubled: The value 3 is not the generated one, 2
insert into items (id, colour) values (4, 'red');
> error unknownColumn: Column colour unknown
insert into items (id, name) values (4);
> error syntax: INSERT has 1 values in a row, but 2 columns

-- A duplicate shows only at the shard, so the error says what was written.
insert into items (id, name) values (4, 'new'), (1, 'again');
> error duplicateKey: Row 2: A document with the same primary key exists already: id = 1. 1 row was written, and stands
insert into items (id, name) values (5, 'new'), (1, 'again') on conflict do nothing;
> ok 1
insert into items (id, name, price) values (1, 'one', 1), (6, 'six', 6), (1, 'one', 10), (6, 'six', 60)
  on conflict (id) do update set price = items.price + excluded.price returning id, price, doubled, _version;
> id | price | doubled | _version
> 1 | 2.5 | 5.0 | 2
> 6 | 6.0 | 12.0 | 1
> 1 | 12.5 | 25.0 | 3
> 6 | 66.0 | 132.0 | 2
insert into items (id, name) values (1, 'never') on conflict (id) do update set name = excluded.name where price < 0;
> ok 0
insert into items (id, name) values (1, 'x') on conflict (name) do nothing;
> error invalidReference: ON CONFLICT must name the columns of the primary key: (id)

-- bulk: [[7, "a", "0.5"], [7, "b", 1], ["x", "c", 1], [8, null, 1], [9, "e", null]]
insert into items (id, name, price) values (?, ?, ?);
> ok 1
> error duplicateKey: A document with the same primary key exists already: id = 7
> error invalidCast: Column id: Cannot cast value `x` to type `integer`
> error notNullViolation: "name" must not be null
> ok 1
select * from items order by id;
> id | name | price | doubled
> 1 | tea | 12.5 | 25.0
> 2 | jam | 2.25 | 4.5
> 3 | oil | 1.5 | 3.0
> 4 | new | 1.5 | 3.0
> 5 | new | 1.5 | 3.0
> 6 | six | 66.0 | 132.0
> 7 | a | 0.5 | 1.0
> 9 | e | NULL | NULL

-- A statement does not read what it writes.
create table numbers (n bigint);
> ok 1
insert into numbers select * from generate_series(1, 20000);
> ok 20000
insert into numbers select n + 20000 from numbers;
> ok 20000
select count(*), count(distinct _id), min(n), max(n), sum(n) from numbers;
> count | count | min | max | sum
> 40000 | 40000 | 1 | 40000 | 800020000
