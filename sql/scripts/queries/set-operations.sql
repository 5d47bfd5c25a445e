select * from (values (1), (1), (2), (null)) as a (x) union select 2.5 order by 1;
> x
> 1.0
> 2.0
> 2.5
> NULL
values (1), (1) union all values (1) limit 2;
> col1
> 1
> 1
values (1), (1), (2), (null) intersect values (1), (null), (3) order by 1;
> col1
> 1
> NULL
values (1), (1), (1), (2) intersect all values (1), (1) order by 1;
> col1
> 1
> 1
values (1), (1), (2), (null) except values (2) order by 1;
> col1
> 1
> NULL
values (1), (1), (1), (2) except all values (1) order by 1;
> col1
> 1
> 1
> 2
select 1 union select 1, 2;
> error typeMismatch: The sides of UNION must have the same number of columns, not 1 and 2

with small (n) as (select * from generate_series(1, 3)), doubled as (select n * 2 as m from small)
  select n, m from small join doubled on m = n + 1;
> n | m
> 1 | 2
> 3 | 4
with recursive powers (n) as (select 1 union all select n * 2 from powers where n < 10) select * from powers;
> n
> 1
> 2
> 4
> 8
> 16
-- UNION ends a cycle.
with recursive ring (n) as (select 0 union select (n + 1) % 3 from ring) select * from ring order by n;
> n
> 0
> 1
> 2
with recursive endless (n) as (select 1 union all select n + 1 from endless) select * from endless limit 2;
> n
> 1
> 2
