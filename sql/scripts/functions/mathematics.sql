-- types
select abs(-3) as a, abs(-9223372036854775807) as b, abs(-1.5) as c, abs('-1.50'::numeric) as d, abs(null) as e, abs((-2)::smallint) as f;
> a: integer | b: bigint | c: double precision | d: numeric | e: double precision | f: smallint
> 3 | 9223372036854775807 | 1.5 | 1.50 | NULL | 2
select abs(-2147483648);
> error outOfRange: Value `2147483648` is out of range for type `integer`
select abs(-9223372036854775808);
> error overflow: The result 9223372036854775808 overflows bigint: cast to a wider type
select sign(-7) as a, sign(0) as b, sign('0.25'::numeric) as c, sign('0.00'::numeric) as d;
> a | b | c | d
> -1.0 | 0.0 | 1 | 0

-- types
select round(2.5) as a, round(-2.5) as b, round(-0.2::real) as c, round(9007199254740993) as d, round('-2.5'::numeric) as e, round(7) as f;
> a: bigint | b: bigint | c: integer | d: bigint | e: numeric | f: integer
> 3 | -2 | 0 | 9007199254740993 | -3 | 7
select round(1.005, 2) as a, round(-1250, -2) as b, round(5, 2) as c, round(99, -2) as d, round(99, -2000000000) as e, round(1.5, null) as f;
> a | b | c | d | e | f
> 1.01 | -1300 | 5.00 | 100 | 0 | NULL
select ceil(-0.5) as a, ceiling(1.2::real) as b, floor(-0.5) as c, floor('-1.01'::numeric) as d, ceil(1e18) as e, floor(9007199254740993) as f;
> a | b | c | d | e | f
> 0 | 2 | -1 | -2 | 1000000000000000000 | 9007199254740993
select trunc(-7.9) as a, trunc(0.29, 2) as b, trunc(-1299.5, -2) as c, trunc('7.9'::numeric) as d, trunc(1.5, 2000000000) as e, trunc('0.99999999999999999999'::numeric, 2) as f;
> a | b | c | d | e | f
> -7 | 0.29 | -1200.0 | 7 | 1.5 | 0.99
select round(1e19);
> error outOfRange: Value `10000000000000000000` is out of range for type `bigint`
select floor('NaN'::double);
> error outOfRange: Value `NaN` is out of range for type `bigint`

-- types
select 2 ^ 10 as a, power(4, -0.5) as b, 2::numeric ^ 100 as c, sqrt(2::numeric) as d, sqrt(9) as e, cbrt(-27) as f;
> a: double precision | b: double precision | c: numeric | d: numeric | e: double precision | f: double precision
> 1024.0 | 0.5 | 1267650600228229401496703205376 | 1.414213562373095048801688724209698 | 3.0 | -3.0
select exp(0) as a, exp(1::numeric) as b, ln(1) as c, ln(2::numeric) as d, log(1000) as e, log(8, 2) as f, log('0.01'::numeric) as g;
> a | b | c | d | e | f | g
> 1.0 | 2.718281828459045235360287471352662 | 0.0 | 0.6931471805599453094172321214581766 | 3.0 | 3.0 | -2
select sqrt(-1);
> error invalidArgument: Cannot take the square root of a negative number
select ln(0);
> error invalidArgument: ln is not defined for 0: its argument must be positive
select log(-1::numeric);
> error invalidArgument: log is not defined for -1: its argument must be positive
select log(5, 1);
> error divisionByZero: Division by zero
select 0::numeric ^ -1;
> error divisionByZero: Division by zero
select (-8)::numeric ^ 0.5;
> error invalidArgument: A negative number has no fractional powers
select 10::numeric ^ 1000000000;
> error outOfRange: Value `1.000000e+1000000000` is out of range for type `numeric`
select exp(1e30::numeric);
> error outOfRange: Value `Infinity` is out of range for type `numeric`

select sin(0) as a, cos(pi()) as b, tan(0) as c, cot(0) as d, asin(1) * 2 = pi() as e, acos(1) as f, atan2(0, -1) as g, degrees(pi()) as h, radians(180) as i;
> a | b | c | d | e | f | g | h | i
> 0.0 | -1.0 | 0.0 | "Infinity" | true | 0.0 | 3.141592653589793 | 180.0 | 3.141592653589793
select cos(1::numeric) as a, atan(1::numeric) as b, tan(1::numeric) as c, degrees(1::numeric) as d, atan2(0::numeric, 0) as e;
> a | b | c | d | e
> 0.5403023058681397174009366074429766 | 0.7853981633974483096156608458198757 | 1.55740772465490223050697480745836 | 57.29577951308232087679815481410517 | 0
select acos(1.5);
> error invalidArgument: acos is not defined for 1.5: its argument must be between -1 and 1
select sin('1e500'::numeric);
> error invalidArgument: sin is not defined for 1.000e+500: its argument must be within ±1e400

-- types
select '0.10'::numeric + 0.2 as a, 1 - '0.001'::numeric as b, '1.5'::numeric * '1.50'::numeric as c, 1::numeric / 3 as d, mod('-7.5'::numeric, 2) as e, -('0.0'::numeric) as f;
> a: numeric | b: numeric | c: numeric | d: numeric | e: numeric | f: numeric
> 0.30 | 0.999 | 2.250 | 0.3333333333333333 | -1.5 | 0.0
select 9223372036854775807::numeric + 1 as a, 1.5 * '2'::text as b;
> a | b
> 9223372036854775808 | 3.0
select 1::numeric / 0;
> error divisionByZero: Division by zero
select count(distinct r) as different, min(r) >= 0 and max(r) < 1 as within from (select random() as r from generate_series(1, 100)) t;
> different | within
> 100 | true
