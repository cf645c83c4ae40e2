const ROWS_PER_PARTITION = 156_250;

/** The standard benchmark rows: 8 columns, about 88 bytes a row in Arrow. */
export function benchmarkQuery(rows: number): string {
  return `SELECT id,
    CAST(id % 1000 AS INT) AS k,
    concat('user_', id % 100000) AS name,
    CAST(id % 1000000 / 100 AS DECIMAL(18, 2)) AS amount,
    date_add(DATE '2024-01-01', CAST(id % 365 AS INT)) AS day,
    timestamp_micros(1700000000000000 + id * 1000) AS ts,
    id % 2 = 0 AS flag,
    concat('https://example.com/p/', id) AS url
  FROM range(0, ${rows}, 1, ${Math.max(1, Math.floor(rows / ROWS_PER_PARTITION))})`;
}
