create table boxes (id int primary key, box object as (size int, label text)) clustered into 2 shards;
> ok 1
insert into boxes values (1, {size = 1, label = 'x'}), (2, {label = 'y'}), (3, {}), (4, null);
> ok 4

select object_keys(box), null_or_empty(box), box || {size = 9, extra = [1]} as merged, concat(null, box) from boxes order by id;
> object_keys | null_or_empty | merged | concat
> ["label","size"] | false | {"size":9,"label":"x","extra":[1]} | {"size":1,"label":"x"}
> ["label"] | false | {"label":"y","size":9,"extra":[1]} | {"label":"y"}
> [] | true | {"size":9,"extra":[1]} | {}
> NULL | true | {"size":9,"extra":[1]} | NULL
-- A key keeps the first object's value where the second lacks it, whatever their types.
select {size = 'large'} || box as merged, ({size = 'large'} || box)['size'] as size from boxes order by id;
> merged | size
> {"size":1,"label":"x"} | 1
> {"size":"large","label":"y"} | "large"
> {"size":"large"} | "large"
> {"size":"large"} | "large"
-- types
select ({a = 1} || {b = 'x'})['a'] as a, ({a = {b = 1}} || {a = {c = 2}})['a']['c'] as c;
> a: integer | c: integer
> 1 | 2
select '{"__proto__": {"a": 1}}'::object || {b = 2} as merged;
> merged
> {"__proto__":{"a":1},"b":2}
update boxes set box = box || '{"size": "7"}'::object where id = 1;
> ok 1
select box['size'] + 1 as size from boxes where id = 1;
> size
> 8

-- A position may stand before the keys that lead to its array.
select crate[2]['inner']['tags'] as a, crate['inner']['tags'][2] as b from (select {"inner" = {tags = ['x', 'y']}} as crate) t;
> a | b
> y | y
select box[1] from boxes;
> error typeMismatch: box is of type object, not an array
