import type { ClusterHttp } from "./cluster-http.ts";

const SAMPLE_ROWS = 10;
const MAX_ROW_LENGTH = 500;
const TIMEOUT_MS = 5000;

/** The first lines of a load's error log; none when it cannot be read, so that the load's own error stands. */
export async function fetchRejectedRows(http: ClusterHttp, errorUrl: string): Promise<string[]> {
  const reply = await http.fetchAnonymously(errorUrl, TIMEOUT_MS).catch(() => undefined);
  if (reply?.status !== 200) return [];
  return reply.text
    .split("\n")
    .filter((line) => line.trim() !== "")
    .slice(0, SAMPLE_ROWS)
    .map((line) => (line.length > MAX_ROW_LENGTH ? `${line.slice(0, MAX_ROW_LENGTH)}…` : line));
}
