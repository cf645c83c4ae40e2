import { basename } from "node:path";
import { isFieldSet } from "@bufbuild/protobuf";
import {
  type DescriptorProto,
  type EnumDescriptorProto,
  type FieldDescriptorProto,
  FieldDescriptorProto_Label,
  FieldDescriptorProto_Type,
  FieldDescriptorProtoSchema,
  type FileDescriptorProto,
} from "@bufbuild/protobuf/wkt";

function block(header: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [`${header} {}`] : [`${header} {`, ...lines.map((line) => `  ${line}`), "}"];
}

function typeOf(field: FieldDescriptorProto): string {
  return field.typeName || FieldDescriptorProto_Type[field.type].toLowerCase();
}

function printField(field: FieldDescriptorProto, owner: DescriptorProto): string {
  const entry = owner.nestedType.find(
    (type) => type.options?.mapEntry && field.typeName.endsWith(`.${type.name}`),
  );
  const label = field.label === FieldDescriptorProto_Label.REPEATED ? "repeated " : "";
  const type = entry
    ? `map<${entry.field.map(typeOf).join(", ")}>`
    : `${field.proto3Optional ? "optional " : label}${typeOf(field)}`;
  return `${type} ${field.name} = ${field.number};`;
}

function printEnum({ name, value }: EnumDescriptorProto): string[] {
  return block(
    `enum ${name}`,
    value.map((member) => `${member.name} = ${member.number};`),
  );
}

function printMessage(message: DescriptorProto): string[] {
  const oneofOf = (field: FieldDescriptorProto): number | undefined =>
    isFieldSet(field, FieldDescriptorProtoSchema.field.oneofIndex) && !field.proto3Optional
      ? field.oneofIndex
      : undefined;
  const fieldsOf = (oneof: number | undefined): string[] =>
    message.field.filter((field) => oneofOf(field) === oneof).map((field) => printField(field, message));
  return block(`message ${message.name}`, [
    ...fieldsOf(undefined),
    ...message.oneofDecl.flatMap(({ name }, index) =>
      fieldsOf(index).length === 0 ? [] : block(`oneof ${name}`, fieldsOf(index)),
    ),
    ...message.enumType.flatMap(printEnum),
    ...message.nestedType.filter((type) => !type.options?.mapEntry).flatMap(printMessage),
  ]);
}

/** The text of a .proto file that holds the names, numbers and types of `file`, and nothing else. */
export function printFile(file: FileDescriptorProto, all: readonly FileDescriptorProto[]): string {
  const body = [...file.enumType.map(printEnum), ...file.messageType.map(printMessage)]
    .map((lines) => lines.join("\n"))
    .join("\n\n");
  const isReferenced = (other: FileDescriptorProto): boolean =>
    other !== file &&
    other.messageType.some(({ name }) => new RegExp(`\\.${other.package}\\.${name}\\b`).test(body));
  const header = [
    "// Written by scripts/proto/generate.ts from Apache Spark's wire definitions (see NOTICE). Do not edit.",
    'syntax = "proto3";',
    `package ${file.package};`,
    ...all.filter(isReferenced).map((other) => `import "${basename(other.name)}";`),
  ];
  return `${header.join("\n")}\n\n${body.replaceAll(`.${file.package}.`, "")}\n`;
}
