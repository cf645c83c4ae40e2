import { aggregateCalls } from "./aggregates.ts";
import { collectionCalls } from "./collections.ts";
import { columnCalls } from "./columns.ts";
import { dateCalls } from "./dates.ts";
import { formatCalls } from "./formats.ts";
import { numberCalls } from "./numbers.ts";
import { sketchCalls } from "./sketches.ts";
import { stringCalls } from "./strings.ts";

export const callGroups = [
  ...[...aggregateCalls, ...collectionCalls, ...columnCalls, ...dateCalls],
  ...[...formatCalls, ...numberCalls, ...sketchCalls, ...stringCalls],
];
