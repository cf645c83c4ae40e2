import type { CallOptions } from "../call-options.ts";
import type { ConnectClient } from "../connect/client.ts";
import { dataTypeToProto } from "../connect/data-type-proto.ts";
import type { JavaUDF } from "../connect/gen/expressions.ts";
import type { DataType } from "../types/data-type.ts";
import { toDataType } from "../types/ddl-parse.ts";
import { requireText } from "./column-expression.ts";
import { runCommand } from "./requests.ts";

/** `spark.udf`: names JVM classes, from the cluster's jars or `addArtifact`, for SQL and `F.call_udf`. */
export class UDFRegistration {
  readonly #client: ConnectClient;

  /** @internal */
  constructor(client: ConnectClient) {
    this.#client = client;
  }

  /** Registers a class that implements one of `UDF0` to `UDF22`. Spark infers the type that is not given. */
  async registerJavaFunction(
    name: string,
    className: string,
    returnType?: DataType | string,
    options?: CallOptions,
  ): Promise<void> {
    const outputType = returnType === undefined ? undefined : dataTypeToProto(toDataType(returnType));
    await this.#register(name, { className, outputType }, options);
  }

  /** Registers a class that extends `UserDefinedAggregateFunction`. */
  registerJavaUDAF(name: string, className: string, options?: CallOptions): Promise<void> {
    return this.#register(name, { className, aggregate: true }, options);
  }

  async #register(name: string, javaUdf: JavaUDF, options?: CallOptions): Promise<void> {
    requireText("A Java function", "a class name", javaUdf.className);
    const functionName = requireText("A Java function", "a name", name);
    await runCommand(
      this.#client,
      { registerFunction: { functionName, deterministic: true, javaUdf } },
      options,
    );
  }
}
