create table shop.stock (id int);
> ok 1
select * from stock;
> error unknownRelation: Relation 'stock' unknown
set search_path to "odd, name", shop;
> ok 0
show search_path;
> search_path
> "odd, name", shop
select * from stock;
> id
set search_path to default;
> ok 0
show search_path;
> search_path
> doc
set statement_timeout = '2 minutes';
> ok 0
set session "memory.operation_limit" = '64mb';
> ok 0
select name, setting, reset_val from pg_settings where name in ('statement_timeout', 'memory.operation_limit') order by 1;
> name | setting | reset_val
> memory.operation_limit | 67108864 | 0
> statement_timeout | 2m | 0
reset all;
> ok 0
show statement_timeout;
> statement_timeout
> 0

-- What drivers send is accepted, but a slip or a value that cannot be honoured is not.
set lock_timeout = 0;
> ok 0
set datestyle = 'ISO, DMY';
> ok 0
set statment_timeout = 5;
> error invalidSetting: Unknown session setting "statment_timeout". Did you mean "statement_timeout"?
set client_encoding = 'LATIN1';
> error invalidSetting: Invalid value "LATIN1" for "client_encoding": it must be UTF8, the only value supported
set statement_timeout = -1;
> error invalidSetting: Invalid value "-1" for "statement_timeout": it must be a duration of at most 24 days, such as 500ms or 5 minutes
show transaction isolation level;
> transaction_isolation
> read uncommitted
show lock_timeout;
> error invalidSetting: Unknown session setting "lock_timeout"

begin;
> ok 0
set local application_name = 'brief';
> ok 0
show application_name;
> application_name
> brief
select * from shop.stock;
> id
insert into shop.stock values ('x');
> error invalidCast: Column id: Cannot cast value `x` to type `integer`
rollback;
> ok 0
show application_name;
> application_name
> ''
begin;
> ok 0
insert into shop.stock values (1);
> ok 1
rollback;
> error unsupported: ROLLBACK cannot undo writes: what was written since BEGIN stands
select * from shop.stock;
> id
> 1
select stmt, error from sys.jobs_log where error like 'ROLLBACK%';
> stmt | error
> rollback | ROLLBACK cannot undo writes: what was written since BEGIN stands
select stmt from sys.jobs;
> stmt
> select stmt from sys.jobs
