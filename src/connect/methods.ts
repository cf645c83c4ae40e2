import type { BinaryReader, BinaryWriter } from "@bufbuild/protobuf/wire";
import * as base from "./gen/base.ts";

export interface Codec<Request, Response> {
  readonly request: { encode(message: Request, writer: BinaryWriter): BinaryWriter };
  readonly response: { decode(reader: BinaryReader): Response };
}

const codecs = {
  AddArtifacts: { request: base.AddArtifactsRequest, response: base.AddArtifactsResponse },
  AnalyzePlan: { request: base.AnalyzePlanRequest, response: base.AnalyzePlanResponse },
  ArtifactStatus: { request: base.ArtifactStatusesRequest, response: base.ArtifactStatusesResponse },
  CloneSession: { request: base.CloneSessionRequest, response: base.CloneSessionResponse },
  Config: { request: base.ConfigRequest, response: base.ConfigResponse },
  ExecutePlan: { request: base.ExecutePlanRequest, response: base.ExecutePlanResponse },
  FetchErrorDetails: { request: base.FetchErrorDetailsRequest, response: base.FetchErrorDetailsResponse },
  GetStatus: { request: base.GetStatusRequest, response: base.GetStatusResponse },
  Interrupt: { request: base.InterruptRequest, response: base.InterruptResponse },
  ReattachExecute: { request: base.ReattachExecuteRequest, response: base.ExecutePlanResponse },
  ReleaseExecute: { request: base.ReleaseExecuteRequest, response: base.ReleaseExecuteResponse },
  ReleaseSession: { request: base.ReleaseSessionRequest, response: base.ReleaseSessionResponse },
};

export type Method = keyof typeof codecs;
export type RequestOf<M extends Method> = Parameters<(typeof codecs)[M]["request"]["encode"]>[0];
export type ResponseOf<M extends Method> = ReturnType<(typeof codecs)[M]["response"]["decode"]>;

/** The methods of `spark.connect.SparkConnectService`. */
export const METHODS: { [M in Method]: Codec<RequestOf<M>, ResponseOf<M>> } = codecs;
