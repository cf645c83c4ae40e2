// The DDL parser at the level of types. Each step gives [what it read, the rest of the text], or false.

type Blank = " " | "\n" | "\t" | "\r";
type Delimiter = Blank | "," | ":" | "<" | ">" | "(" | ")" | "`" | "'" | '"';
type Trim<Text> = Text extends `${Blank}${infer Rest}` ? Trim<Rest> : Text;

/** Counters, as tuples, that make the parser give up before the compiler's own limits turn into errors. */
type Count = readonly unknown[];
type MaxFields = 300;
type MaxDepth = 8;
type MaxWord = 200;

type Word<Text, Read extends string = "", Length extends Count = []> = Length["length"] extends MaxWord
  ? false
  : Text extends `${infer Head}${infer Rest}`
    ? Head extends Delimiter
      ? [Read, Trim<Text>]
      : Word<Rest, `${Read}${Head}`, [...Length, 0]>
    : [Read, ""];

type Keyword<Text> =
  Word<Text> extends [infer Read extends string, infer Rest] ? [Lowercase<Read>, Rest] : false;

type QuotedName<Text, Read extends string = ""> = Text extends `${infer Part}\`${infer Rest}`
  ? Rest extends `\`${infer More}`
    ? QuotedName<More, `${Read}${Part}\``>
    : [`${Read}${Part}`, Trim<Rest>]
  : false;

type Name<Text> = Text extends `\`${infer Rest}` ? QuotedName<Rest> : Word<Text>;

type AfterQuote<Text, Quote extends string> = Text extends `${infer Part}${Quote}${infer Rest}`
  ? Part extends `${string}\\`
    ? AfterQuote<Rest, Quote>
    : Rest extends `${Quote}${infer More}`
      ? AfterQuote<More, Quote>
      : Trim<Rest>
  : false;

type AfterComment<Text> =
  Keyword<Text> extends ["comment", `${infer Quote extends "'" | '"'}${infer Rest}`]
    ? AfterQuote<Rest, Quote>
    : Text;

type AfterArguments<Text> = Text extends `(${string})${infer Rest}` ? Trim<Rest> : Text;
type AfterColon<Text> = Text extends `:${infer Rest}` ? Trim<Rest> : Text;

type Qualifier =
  | "year"
  | "month"
  | "day"
  | "hour"
  | "minute"
  | "second"
  | "to"
  | "with"
  | "without"
  | "local"
  | "time"
  | "zone";

type AfterQualifiers<Text> =
  Keyword<Text> extends [infer Read, infer Rest]
    ? Read extends Qualifier
      ? AfterQualifiers<Rest>
      : Read extends "collate"
        ? Name<Rest> extends [unknown, infer After]
          ? After
          : false
        : Text
    : false;

/** A kind that has the same JS type as each name. */
interface Kinds {
  void: "void";
  boolean: "boolean";
  tinyint: "int";
  byte: "int";
  smallint: "int";
  short: "int";
  int: "int";
  integer: "int";
  bigint: "bigint";
  long: "bigint";
  float: "double";
  real: "double";
  double: "double";
  decimal: "decimal";
  dec: "decimal";
  numeric: "decimal";
  string: "string";
  char: "string";
  character: "string";
  varchar: "string";
  binary: "binary";
  date: "date";
  time: "time";
  timestamp: "timestamp";
  timestamp_ltz: "timestamp";
  timestamp_ntz: "timestamp_ntz";
  interval: "calendar_interval";
  variant: "variant";
  geometry: "geometry";
  geography: "geography";
}

type Scalar<Read extends keyof Kinds, Rest> = [
  { kind: [Read, Keyword<Rest>] extends ["timestamp", ["without", unknown]] ? "timestamp_ntz" : Kinds[Read] },
  AfterQualifiers<Rest>,
];

type Nested<Read, Text, Depth extends Count> = Read extends "struct"
  ? Text extends `>${infer Rest}`
    ? [{ kind: "struct"; fields: [] }, Trim<Rest>]
    : Fields<Text, Depth> extends [infer Struct, `>${infer Rest}`]
      ? [Struct, Trim<Rest>]
      : false
  : [Read, Type<Text, Depth>] extends ["array", [infer Element, `>${infer Rest}`]]
    ? [{ kind: "array"; elementType: Element; containsNull: true }, Trim<Rest>]
    : [Read, Type<Text, Depth>] extends ["map", [infer Key, `,${infer Second}`]]
      ? Type<Trim<Second>, Depth> extends [infer Item, `>${infer Rest}`]
        ? [{ kind: "map"; keyType: Key; valueType: Item; valueContainsNull: true }, Trim<Rest>]
        : false
      : false;

type Type<Text, Depth extends Count> = Depth["length"] extends MaxDepth
  ? false
  : Keyword<Text> extends [infer Read, infer Rest]
    ? Read extends keyof Kinds
      ? Scalar<Read, AfterArguments<Rest>>
      : Rest extends `<${infer Inner}`
        ? Nested<Read, Trim<Inner>, [...Depth, 0]>
        : false
    : false;

type Nullability<Text> =
  Keyword<Text> extends ["not", infer Rest]
    ? Keyword<Rest> extends ["null", infer After]
      ? [false, After]
      : false
    : [true, Text];

type Field<Text, Depth extends Count> =
  Name<Text> extends [infer Read, infer AfterName]
    ? Type<AfterColon<AfterName>, Depth> extends [infer DataType, infer AfterType]
      ? Nullability<AfterType> extends [infer Nullable, infer Rest]
        ? [{ name: Read; dataType: DataType; nullable: Nullable }, AfterComment<Rest>]
        : false
      : false
    : false;

type Fields<Text, Depth extends Count, Read extends Count = []> = Read["length"] extends MaxFields
  ? false
  : Field<Text, Depth> extends [infer Next, infer Rest]
    ? Rest extends `,${infer More}`
      ? Fields<Trim<More>, Depth, [...Read, Next]>
      : [{ kind: "struct"; fields: [...Read, Next] }, Rest]
    : false;

/** The outline of the type that `Ddl` names, or unknown if the text is not literal, not valid or too large. */
export type ParsedDdl<Ddl extends string> = string extends Ddl
  ? unknown
  : Type<Trim<Ddl>, []> extends [infer Read, ""]
    ? Read
    : Fields<Trim<Ddl>, []> extends [infer Read, ""]
      ? Read
      : unknown;
