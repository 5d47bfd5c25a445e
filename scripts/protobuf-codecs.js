// Turns a `.proto` file into TypeScript types and codecs over protobufjs's reader and writer.
// protobufjs's own generator types every field as nullable and gives 64-bit fields as Long. Here:
//
// - a message whose only member is `oneof kind` is a discriminated union: `{ kind: 'vote', ... }`;
// - an enum is a union of strings: `PRE_VOTE` is 'preVote';
// - 64-bit integers are numbers, so they must stay below 2^53;
// - only a field marked `optional` may be undefined, and a map is a Map;
// - `bytes` fields are views of the decoded buffer, not copies.
import { dirname, basename, join, relative } from 'node:path';
import protobuf from 'protobufjs';

const RUNTIME = join(import.meta.dirname, '../values/protobuf.js');
const NUMBER = { type: 'number', empty: '0', isSet: (value) => value };
// NaN and -0 are falsy, but they are not the default.
const FLOAT = { ...NUMBER, isSet: (value) => `!Object.is(${value}, 0)` };
const SCALARS = {
  bool: { type: 'boolean', empty: 'false' },
  string: { type: 'string', empty: "''" },
  bytes: { type: 'Uint8Array', empty: 'wire.NO_BYTES', isSet: (value) => `${value}.length > 0` },
  float: FLOAT,
  double: FLOAT,
};
const LENGTH_DELIMITED = 2;

const camelCase = (name) => name.toLowerCase().replace(/_(.)/g, (_, next) => next.toUpperCase());
const tag = (id, wireType) => id * 8 + wireType;
const isUnion = (message) => message.oneofs?.kind !== undefined;

/** How one value of a scalar type is declared, written and read. */
function scalar(name) {
  const wide = name.endsWith('64');
  return {
    ...NUMBER,
    ...SCALARS[name],
    wireType: protobuf.types.basic[name],
    write: (value) => `writer.${name}(${value});`,
    read: wide ? `wire.toNumber(reader.${name}())` : `reader.${name}()`,
  };
}

function element(field) {
  const name = field.resolvedType?.name;
  if (name === undefined) return scalar(field.type);
  if (field.resolvedType instanceof protobuf.Enum) {
    return {
      type: name,
      empty: `${name}.nameOf(0)`,
      wireType: 0,
      write: (value) => `writer.uint32(${name}.numberOf(${value}));`,
      read: `${name}.nameOf(reader.uint32())`,
    };
  }
  return {
    type: name,
    wireType: LENGTH_DELIMITED,
    write: (value) => `${name}.write(${value}, writer.fork()); writer.ldelim();`,
    read: `${name}.read(reader, wire.endOfMessage(reader))`,
    absent: `${name}.read(reader, reader.pos)`,
  };
}

function mapField(field, item, value, local) {
  const key = scalar(field.keyType);
  const [keyTag, itemTag] = [tag(1, key.wireType), tag(2, item.wireType)];
  return {
    type: `ReadonlyMap<${key.type}, ${item.type}>`,
    declare: `const ${local} = new Map<${key.type}, ${item.type}>();`,
    write: `for (const [key, item] of ${value}) {
      writer.uint32(${tag(field.id, LENGTH_DELIMITED)}).fork().uint32(${keyTag}); ${key.write('key')}
      writer.uint32(${itemTag}); ${item.write('item')} writer.ldelim();
    }`,
    read: `case ${tag(field.id, LENGTH_DELIMITED)}: {
      let key: ${key.type} = ${key.empty}, item: ${item.type} | undefined;
      for (const stop = wire.endOfMessage(reader); wire.hasMore(reader, stop); ) {
        const inner = reader.uint32();
        if (inner === ${keyTag}) key = ${key.read};
        else if (inner === ${itemTag}) item = ${item.read};
        else reader.skipType(inner & 7);
      }
      ${local}.set(key, item ?? ${item.empty ?? item.absent});
      break;
    }`,
  };
}

function repeatedField(field, item, value, local) {
  const packed = item.wireType !== LENGTH_DELIMITED;
  const fieldTag = tag(field.id, LENGTH_DELIMITED);
  const push = `${local}.push(${item.read});`;
  return {
    type: `readonly ${item.type}[]`,
    declare: `const ${local}: ${item.type}[] = [];`,
    write: packed
      ? `if (${value}.length > 0) { writer.uint32(${fieldTag}).fork(); for (const item of ${value}) { ${item.write('item')} } writer.ldelim(); }`
      : `for (const item of ${value}) { writer.uint32(${fieldTag}); ${item.write('item')} }`,
    read: packed
      ? `case ${fieldTag}: for (const stop = wire.endOfMessage(reader); wire.hasMore(reader, stop); ) ${push} break;
      case ${tag(field.id, item.wireType)}: ${push} break;`
      : `case ${fieldTag}: ${push} break;`,
  };
}

function singleField(field, item, value, local) {
  const optional = field.options?.proto3_optional === true;
  const empty = optional ? undefined : item.empty;
  const fieldTag = tag(field.id, item.wireType);
  const isSet = optional ? `${value} !== undefined` : item.isSet?.(value);
  const write = `writer.uint32(${fieldTag}); ${item.write(value)}`;
  return {
    type: item.type,
    optional,
    declare: `let ${local}: ${item.type}${empty ? ` = ${empty}` : ' | undefined'};`,
    write: isSet ? `if (${isSet}) { ${write} }` : write,
    read: `case ${fieldTag}: ${local} = ${item.read}; break;`,
    result: optional || empty ? local : `${local} ?? ${item.absent}`,
  };
}

function fieldCode(field) {
  const shape = field.map ? mapField : field.repeated ? repeatedField : singleField;
  const local = `$${field.name}`;
  const code = shape(field, element(field), `message.${field.name}`, local);
  return { name: field.name, comment: field.comment, result: local, ...code };
}

const docComment = ({ comment }) => (comment ? `/** ${comment.replaceAll('*/', '')} */\n` : '');

const readLoop = (cases) => `while (wire.hasMore(reader, end)) {
    const tag = reader.uint32();
    switch (tag) {
      ${[...cases, 'default: reader.skipType(tag & 7);'].join('\n      ')}
    }
  }`;

const codec = (name, write, read) => `export const ${name}: wire.Codec<${name}> = wire.codec(
(message, writer) => {
  ${write.join('\n  ')}
},
(reader, end) => {
  ${read.join('\n  ')}
});`;

function recordCode(message) {
  const fields = message.fieldsArray.map(fieldCode);
  const members = fields.map(
    (field) =>
      `${docComment(field)}readonly ${field.name}${field.optional ? '?' : ''}: ${field.type};`,
  );
  const read = [
    ...fields.map((field) => field.declare),
    readLoop(fields.map((field) => field.read)),
    `return { ${fields.map((field) => `${field.name}: ${field.result}`).join(', ')} };`,
  ];
  const write = fields.map((field) => field.write);
  return `export interface ${message.name} {\n${members.join('\n')}\n}\n${codec(message.name, write, read)}`;
}

function unionCode(message) {
  const { name } = message;
  const variants = message.fieldsArray.map((field) => ({
    kind: `'${field.name}'`,
    tag: tag(field.id, LENGTH_DELIMITED),
    ...element(field),
  }));
  const members = variants.map(({ kind, type }) => `({ readonly kind: ${kind} } & ${type})`);
  const writes = variants.map(
    ({ kind, tag, write }) => `case ${kind}: writer.uint32(${tag}); ${write('message')} break;`,
  );
  const reads = variants.map(
    ({ kind, tag, read }) => `case ${tag}: message = { kind: ${kind}, ...${read} }; break;`,
  );
  const read = [
    `let message: ${name} | undefined;`,
    readLoop(reads),
    `return message ?? wire.unknownVariant('${name}');`,
  ];
  const write = ['switch (message.kind) {', ...writes, '}'];
  return `export type ${name} =\n  | ${members.join('\n  | ')};\n${codec(name, write, read)}`;
}

function enumCode({ name, values }) {
  const pairs = Object.entries(values).map(([key, number]) => [`'${camelCase(key)}'`, number]);
  return `export type ${name} = ${pairs.map(([key]) => key).join(' | ')};
export const ${name} = wire.enumeration<${name}>('${name}', { ${pairs.map((pair) => pair.join(': ')).join(', ')} });`;
}

function importPath(fromFile, toFile) {
  const path = relative(join(dirname(fromFile), 'generated'), toFile).replaceAll('\\', '/');
  return path.startsWith('.') ? path : `./${path}`;
}

function importsOf(file, definitions) {
  const used = definitions.flatMap((type) => type.fieldsArray ?? []).map((f) => f.resolvedType);
  return [...new Set(used)]
    .filter((type) => type && !definitions.includes(type))
    .map(({ name, filename }) => {
      const module = join(dirname(filename), 'generated', `${basename(filename, '.proto')}.js`);
      return `import { ${name} } from '${importPath(file, module)}';`;
    });
}

const definitionsIn = (namespace) =>
  namespace.nestedArray.flatMap((nested) =>
    nested instanceof protobuf.Type || nested instanceof protobuf.Enum
      ? [nested]
      : definitionsIn(nested),
  );

function definitionCode(definition) {
  if (definition instanceof protobuf.Enum) return enumCode(definition);
  return isUnion(definition) ? unionCode(definition) : recordCode(definition);
}

/** The TypeScript module for one `.proto` file. */
export function codecsFor(file) {
  const root = new protobuf.Root().loadSync(file, { alternateCommentMode: true }).resolveAll();
  const definitions = definitionsIn(root).filter(({ filename }) => relative(filename, file) === '');
  return [
    `// Generated from ${basename(file)}. Do not edit.`,
    `import * as wire from '${importPath(file, RUNTIME)}';`,
    ...importsOf(file, definitions),
    ...definitions.map((definition) => `\n${docComment(definition)}${definitionCode(definition)}`),
    '',
  ].join('\n');
}
