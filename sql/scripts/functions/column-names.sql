create table named (a int, "B" text, xs int[], at timestamptz);
> ok 1
select named.a, upper("B"), trim("B"), "B" || 'x', xs && [1], xs[a], xs[2:], -a, a + length("B" || 'x') from named;
> a | upper | trim | op_|| | array_overlap | xs[a] | "xs"[2:] | - a | (a + length((B || 'x')))
select a::bigint, try_cast("B" as int[]), true, [a, 1], {z = a, y = 'q'}, extract(year from at) from named;
> CAST(a AS bigint) | TRY_CAST(B AS ARRAY(int)) | true | [a, 1] | {"y"= 'q', "z"= a} | EXTRACT(YEAR FROM at)
select a > 1 and a < 5 and true, a is not null, not a = 1, a in (1, 2), a between 1 and 2, "B" like 'x%', a = any(xs) from named;
> (((a > 1) AND (a < 5)) AND true) | (a IS NOT NULL) | (NOT (a = 1)) | (a IN (1, 2)) | (a BETWEEN 1 AND 2) | (B LIKE 'x%') | a = ANY(xs)
select case when a = 1 then 'one' else "B" end from named;
> (CASE WHEN (a = 1) THEN 'one' ELSE B END)
select count(*) + count(distinct a) from named;
> (count(*) + count(DISTINCT a))
> 0
