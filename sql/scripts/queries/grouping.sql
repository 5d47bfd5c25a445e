create table sales (shop text, item text, amount int, price double, units bigint) clustered into 4 shards;
> ok 1
select count(*), count(amount), sum(amount), avg(price), min(item), max(price) from sales;
> count | count | sum | avg | min | max
> 0 | 0 | NULL | NULL | NULL | NULL
select shop, count(*) from sales group by shop;
> shop | count
insert into sales values
  ('x', 'tea', 1, 0.1, 9007199254740991), ('x', 'tea', 2, 0.2, 2), ('x', 'jam', null, 0.3, 1),
  ('y', 'tea', 4, null, -5), (null, 'oil', 5, 'NaN', 9223372036854775807), (null, 'oil', 5, -1, 1);
> ok 6

-- types
select shop, count(*), count(amount), sum(amount), avg(amount), sum(price), min(price), max(price), max(item)
  from sales group by shop order by shop;
> shop: text | count: bigint | count: bigint | sum: bigint | avg: double precision | sum: double precision | min: double precision | max: double precision | max: text
> x | 3 | 2 | 3 | 1.5 | 0.6 | 0.1 | 0.3 | tea
> y | 1 | 1 | 4 | 4.0 | NULL | NULL | NULL | tea
> NULL | 2 | 2 | 10 | 5.0 | "NaN" | -1.0 | "NaN" | oil
select shop, item, count(*) from sales group by 1, item having count(*) > 1 order by 1, 2;
> shop | item | count
> x | tea | 2
> NULL | oil | 2
select amount % 2 as odd, sum(amount) + 1 from sales group by odd order by odd;
> odd | (sum(amount) + 1)
> 0 | 7
> 1 | 12
> NULL | NULL
select item, sum(amount) from sales group by all order by sum(amount) desc nulls last limit 2;
> item | sum
> oil | 10
> tea | 7
select count(distinct item), count(distinct shop), sum(distinct amount), count(*) filter (where amount > 2) from sales;
> count | count | sum | count
> 3 | 2 | 12 | 3
select shop, count(distinct item) from sales group by shop order by shop;
> shop | count
> x | 2
> y | 1
> NULL | 1
select units, count(*) from sales group by units order by units;
> units | count
> -5 | 1
> 1 | 2
> 2 | 1
> 9007199254740991 | 1
> 9223372036854775807 | 1
select 1 as one from sales having count(*) > 100;
> one

-- Sums are exact past 2^53, and an overflow is an error.
select sum(units), max(units) from sales where shop = 'x';
> sum | max
> 9007199254740994 | 9007199254740991
select sum(units) from sales where shop is null;
> error overflow: The result 9223372036854775808 overflows bigint: cast to a wider type

select shop, item from sales group by shop;
> error invalidGrouping: 'item' must appear in GROUP BY, or be used in an aggregate
select shop from sales where count(*) > 1;
> error invalidGrouping: The aggregate count is not allowed in WHERE
select sum(count(*)) from sales;
> error invalidGrouping: The aggregate count is not allowed in an aggregate

-- Several kinds of DISTINCT beside plain aggregates, with rows and without.
select shop, count(distinct item), sum(distinct amount), count(*), max(price) from sales group by shop order by shop;
> shop | count | sum | count | max
> x | 2 | 3 | 3 | 0.3
> y | 1 | 4 | 1 | NULL
> NULL | 1 | 5 | 2 | "NaN"
select count(distinct item), sum(distinct amount), count(*), max(price) from sales where amount > 100;
> count | sum | count | max
> 0 | NULL | 0 | NULL
