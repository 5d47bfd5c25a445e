select md5(''), sha1('abc');
> md5 | sha1
> d41d8cd98f00b204e9800998ecf8427e | a9993e364706816aba3e25717850c26c9cd0d89d
select blake3('');
> blake3
> af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262
select encode('é\\\001', 'hex'), encode('\x00ff5c41', 'escape'), encode('\xfbff', 'BASE64'), encode('', 'hex'), encode(null, 'hex');
> encode | encode | encode | encode | encode
> c3a95c01 | \000\377\\A | +/8= | '' | NULL
select decode('+/8=', 'base64'), decode('+/8', 'base64'), decode('C3a9', 'hex'), decode('\000\377\\A', 'escape');
> decode | decode | decode | decode
> \xfbff | \xfbff | \xc3a9 | \x00ff5c41
select decode('a=b', 'base64');
> error invalidArgument: 'a=b' is not valid base64
select decode('abc', 'hex');
> error invalidArgument: 'abc' is not valid hexadecimal
select encode('\9', 'hex');
> error invalidArgument: '\9' is not valid in the escape format
select encode('a', 'rot13');
> error invalidArgument: Unknown encoding 'rot13': use base64, hex or escape

select parse_uri('ftp://a%20b:c@[::1]:21/x/../y+%C3%A9?q=%26#top');
> parse_uri
> {"scheme":"ftp","userinfo":"a b:c","hostname":"[::1]","port":21,"path":"/x/../y+é","query":"q=&","fragment":"top"}
select parse_uri('mailto:crew@example.org'), parse_uri('../up?x')['path'];
> parse_uri | parse_uri('../up?x')['path']
> {"scheme":"mailto","userinfo":null,"hostname":null,"port":null,"path":null,"query":null,"fragment":null} | ../up
select parse_url('HTTP://Example.org?a=1+2&b&a=%3D&__proto__=x&c=');
> parse_url
> {"scheme":"http","userinfo":null,"hostname":"Example.org","port":null,"path":"","query":"a=1 2&b&a==&__proto__=x&c=","fragment":null,"parameters":{"a":["1 2","="],"b":[null],"__proto__":["x"],"c":[null]}}
-- types
select parse_url('https://example.org:443/')['port'] as port, parse_url('https://example.org/?k=v')['parameters']['k'] as k, parse_url(null) as nothing;
> port: integer | k: undefined | nothing: object
> 443 | ["v"] | NULL
select parse_uri('http://example.org/a b');
> error invalidArgument: Cannot parse 'http://example.org/a b': it has a character that a URI must escape
select parse_uri('/100%');
> error invalidArgument: Cannot parse '/100%': it has a character that a URI must escape
select parse_url('example.org/path');
> error invalidArgument: Cannot parse 'example.org/path': a URL starts with a scheme
