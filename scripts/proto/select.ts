import type {
  DescriptorProto,
  EnumDescriptorProto,
  FieldDescriptorProto,
  FileDescriptorProto,
} from "@bufbuild/protobuf/wkt";

/** Types that need a Python or JVM runtime in the client, or belong to ML, pipelines or server plugins. */
const UNUSED_TYPES = new RegExp(
  `^\\.google\\.|^\\.spark\\.connect\\.(${[
    "Ml\\w+",
    "Pipeline\\w+",
    "Python(UDF|UDTF|DataSource)",
    "ScalarScalaUDF",
    "TypedAggregateExpression",
    "CommonInlineUserDefined(TableFunction|DataSource)",
    "MapPartitions",
    "(Co)?GroupMap",
    "ApplyInPandasWithState",
    "StreamingForeachFunction",
    "StreamingQueryManagerCommand\\.StreamingQueryListenerCommand",
    "CreateResourceProfileCommand(Result)?",
    "JvmOrigin",
    "Plan\\.CompressedOperation",
  ].join("|")})$`,
);
const UNUSED_FIELDS = new Set(["type_variation_reference"]);

interface Scope {
  enumType: EnumDescriptorProto[];
  messages: DescriptorProto[];
}

function isUsed(field: FieldDescriptorProto): boolean {
  return !UNUSED_TYPES.test(field.typeName) && !UNUSED_FIELDS.has(field.name);
}

function* messagesIn(prefix: string, messages: DescriptorProto[]): Generator<[string, DescriptorProto]> {
  for (const message of messages) {
    const name = `${prefix}.${message.name}`;
    yield [name, message];
    yield* messagesIn(name, message.nestedType);
  }
}

function keep(prefix: string, scope: Scope, used: ReadonlySet<string>): Scope {
  const messages = scope.messages.filter((message) => used.has(`${prefix}.${message.name}`));
  for (const message of messages) {
    const inner = { enumType: message.enumType, messages: message.nestedType };
    ({ enumType: message.enumType, messages: message.nestedType } = keep(
      `${prefix}.${message.name}`,
      inner,
      used,
    ));
    message.field = message.field.filter(isUsed);
  }
  return { messages, enumType: scope.enumType.filter(({ name }) => used.has(`${prefix}.${name}`)) };
}

/** Cuts the files down to the types that the service's requests and responses reach through fields we use. */
export function selectUsed(files: readonly FileDescriptorProto[]): FileDescriptorProto[] {
  const messages = new Map(files.flatMap((file) => [...messagesIn(`.${file.package}`, file.messageType)]));
  const methods = files.flatMap((file) => file.service).flatMap((service) => service.method);
  const used = new Set(methods.flatMap((method) => [method.inputType, method.outputType]));
  for (const name of used) {
    for (const field of messages.get(name)?.field ?? []) {
      if (field.typeName !== "" && isUsed(field)) used.add(field.typeName);
    }
  }
  for (const file of files) {
    const scope = { enumType: file.enumType, messages: file.messageType };
    ({ enumType: file.enumType, messages: file.messageType } = keep(`.${file.package}`, scope, used));
  }
  return files.filter((file) => file.messageType.length > 0);
}
