import { BinaryReader } from "@bufbuild/protobuf/wire";
import type { Channel, Metadata, StatusObject } from "@grpc/grpc-js";
import { InvalidInputError } from "../errors.ts";
import { ErrorInfo, Status } from "./gen/status.ts";
import type { Codec } from "./methods.ts";
import { PlanWriter, SHORTEN_PLAN } from "./plan-writer.ts";
import { Code, RpcFailure } from "./rpc-failure.ts";
import { Wakeup } from "./wakeup.ts";

const SPARK_DEFAULT_DEPTH = 1024;
const SPARK_DEFAULT_REQUEST_BYTES = 128 * 2 ** 20;

export interface RpcHooks {
  readonly onMessage: () => void;
  readonly onEnd: () => void;
  readonly redact: (text: string) => string;
}

function errorInfoOf(trailers: Metadata): Record<string, string> | undefined {
  const [bytes] = trailers.get("grpc-status-details-bin");
  if (!Buffer.isBuffer(bytes)) return undefined;
  try {
    const detail = Status.decode(bytes).details?.find(({ typeUrl }) =>
      typeUrl?.endsWith("/google.rpc.ErrorInfo"),
    );
    return detail?.value && ErrorInfo.decode(detail.value).metadata;
  } catch {
    // The status still has its code and text.
    return undefined;
  }
}

/** Spark drops a request that it cannot read without saying why. Its limits can be raised, so we send it anyway. */
function likelyRefusal(depth: number, bytes: number): string | undefined {
  if (depth > SPARK_DEFAULT_DEPTH) {
    return `The plan is nested too deeply for Spark: ${depth} levels, where spark.connect.grpc.marshallerRecursionLimit allows ${SPARK_DEFAULT_DEPTH} by default (about 500 chained calls). ${SHORTEN_PLAN}`;
  }
  if (bytes > SPARK_DEFAULT_REQUEST_BYTES) {
    return `The request is too large for Spark: ${bytes} bytes, where spark.connect.grpc.maxInboundMessageSize allows ${SPARK_DEFAULT_REQUEST_BYTES} by default. Pass large data through createDataFrame, not as literals.`;
  }
  return undefined;
}

/** One gRPC call. It reads a message only when asked, where the library's streams would hold 16 of any size. */
export class Rpc<Request, Response> {
  /** The size of the message that `read` returned last. */
  lastSize = 0;
  readonly #call: ReturnType<Channel["createCall"]>;
  readonly #codec: Codec<Request, Response>;
  readonly #hooks: RpcHooks;
  readonly #wakeup = new Wakeup();
  readonly #messages: Buffer[] = [];
  #end: { error?: unknown } | undefined;
  #refusal: string | undefined;

  constructor(
    call: ReturnType<Channel["createCall"]>,
    headers: Metadata,
    codec: Codec<Request, Response>,
    hooks: RpcHooks,
  ) {
    this.#call = call;
    this.#codec = codec;
    this.#hooks = hooks;
    call.start(headers, {
      onReceiveMetadata: () => {
        this.#refusal = undefined;
      },
      onReceiveMessage: (message: Buffer) => {
        this.#messages.push(message);
        hooks.onMessage();
        this.#wakeup.notify();
      },
      onReceiveStatus: (status) =>
        this.#finish(status.code === Code.ok ? {} : { error: this.#errorOf(status) }),
    });
  }

  /** Sends all requests, one at a time. A failure surfaces in `read`. */
  async send(requests: Iterable<Request> | AsyncIterable<Request>): Promise<void> {
    try {
      for await (const request of requests) {
        if (this.#end) return;
        await this.#write(request);
      }
      if (!this.#end) this.#call.halfClose();
    } catch (error) {
      this.cancel(error);
    }
  }

  /** The next response, or `undefined` after the last. */
  async read(): Promise<Response | undefined> {
    if (this.#messages.length === 0 && !this.#end) this.#call.startRead();
    while (this.#messages.length === 0 && !this.#end) await this.#wakeup.wait();
    const message = this.#messages.shift();
    if (message === undefined) {
      if (this.#end && "error" in this.#end) throw this.#end.error;
      return undefined;
    }
    this.lastSize = message.length;
    // The generated decoders stop at 100 levels, but Spark sends schemas and plans as deep as those it takes.
    const reader = Object.assign(new BinaryReader(message), { __tsProtoDecodeDepth: -SPARK_DEFAULT_DEPTH });
    return this.#codec.response.decode(reader);
  }

  /** Ends the call, if it is still open, so that `read` throws `error`. */
  cancel(error: unknown): void {
    if (this.#end) return;
    this.#finish({ error });
    this.#call.cancelWithStatus(Code.cancelled, "Cancelled by the client");
  }

  async #write(request: Request): Promise<void> {
    const writer = new PlanWriter();
    const bytes = this.#codec.request.encode(request, writer).finish();
    this.#refusal = likelyRefusal(writer.depth, bytes.length);
    let isWritten = false;
    const callback = (): void => {
      isWritten = true;
      this.#wakeup.notify();
    };
    this.#call.sendMessageWithContext(
      { callback },
      Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
    );
    while (!isWritten && !this.#end) await this.#wakeup.wait();
  }

  #finish(end: { error?: unknown }): void {
    if (this.#end) return;
    this.#end = end;
    this.#hooks.onEnd();
    this.#wakeup.notify();
  }

  #errorOf({ code, details, metadata }: StatusObject): Error {
    const failure = new RpcFailure(code, this.#hooks.redact(details), errorInfoOf(metadata));
    const hasOtherCause = failure.info || code === Code.unavailable || code === Code.unauthenticated;
    return this.#refusal && !hasOtherCause
      ? new InvalidInputError(this.#refusal, { cause: failure })
      : failure;
  }
}
