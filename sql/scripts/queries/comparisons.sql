create table parts (id int primary key, weight real, code text, extra object(ignored));
> ok 1
insert into parts values (1, 1.1, 'abc', {size = 1.5}), (2, 2.2, '42', {size = 2}), (3, null, null, null);
> ok 3

-- A REAL equals the number that it prints as, however that is given.
-- args: [1.1]
select id from parts where weight = ?;
> id
> 1
-- args: [1.1, 2.2]
select id from parts where weight in (?, ?) order by id;
> id
> 1
> 2
-- args: [1.1]
select id from parts where weight > ?;
> id
> 2
select id from parts where weight = any([1.1, 7.5]);
> id
> 1
select id from parts where weight is not distinct from 2.2;
> id
> 2

-- Text is not read as a number only because it is compared with one.
-- args: [42]
select id from parts where code = ?;
> id
> 2
select id from parts where code in (42, 43);
> id
> 2

-- A value of an ignored object keeps its fraction.
select id from parts where extra['size'] = 1;
> id
select id from parts where extra['size'] > 1 order by id;
> id
> 1
> 2
select sum(extra['size']), avg(extra['size']) from parts;
> sum | avg
> 3.5 | 1.75

select id, 2 in (id, 7, null), 7 in (id, 7) from parts order by id;
> id | (2 IN (id, 7, NULL)) | (7 IN (id, 7))
> 1 | NULL | true
> 2 | true | true
> 3 | NULL | true
select repeat('a', 2000000) like '%' || repeat('a_', 2000) || 'b%' as found;
> error limitExceeded: A part of the pattern between two % is too long to seek in 2000000 characters
select 'a' ilike repeat('a', 10001) as found;
> error limitExceeded: A part of the pattern between two % is too long for ILIKE, or for LIKE with _
select repeat('a', 10000) ilike repeat('A', 10000) as found;
> found
> true
