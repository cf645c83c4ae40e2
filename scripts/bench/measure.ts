export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The contenders take turns, so that all meet the same machine. Gives each one's median seconds. */
export async function takeTurns(
  contenders: Readonly<Record<string, () => Promise<unknown>>>,
  runs: number,
): Promise<Map<string, number>> {
  const timings = new Map(Object.keys(contenders).map((name): [string, number[]] => [name, []]));
  for (let run = 0; run < runs; run++) {
    for (const [name, work] of Object.entries(contenders)) timings.get(name)?.push(await secondsOf(work));
  }
  return new Map([...timings].map(([name, seconds]) => [name, median(seconds)]));
}
