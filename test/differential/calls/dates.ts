import { type CallGroup, withNullRow } from "./group.ts";

const columns: Parameters<typeof withNullRow>[0] = {
  d: ["DATE'2024-02-29'", "DATE'1969-12-31'"],
  d2: ["DATE'2021-01-03'", "DATE'2000-06-15'"],
  ts: ["TIMESTAMP'2024-03-10 02:30:45.123456'", "TIMESTAMP'1969-12-31 23:59:59.5'"],
  ts2: ["TIMESTAMP'2020-01-01 00:00:00'", "TIMESTAMP'2038-01-19 03:14:08'"],
  ntz: ["TIMESTAMP_NTZ'2024-03-10 02:30:45'", "TIMESTAMP_NTZ'1999-12-31 23:00:00'"],
  iso: ["'2024-02-29 13:14:15'", "'1999-01-02 03:04:05'"],
  dotted: ["'29.02.2024'", "'01.01.1970'"],
  format: ["'dd.MM.yyyy'", "'MM.dd.yyyy'"],
  zone: ["'Asia/Tokyo'", "'America/New_York'"],
  y: ["2024", "1969"],
  n: ["2", "11"],
  k: ["28", "3"],
  sec: ["5.25BD", "59.00BD"],
  epoch: ["1700000000L", "86399L"],
};
const from = withNullRow(columns);
const FIELDS = ["y", "n", "k", "n", "k", "sec"] as const;

export const dateCalls: CallGroup[] = [
  {
    name: "fields of dates",
    from,
    calls: ({ F }) => [
      ...[F.year("d"), F.quarter("d"), F.month("d"), F.monthname("d"), F.weekofyear("d2"), F.day("d")],
      ...[F.dayofmonth("d"), F.dayofweek("d"), F.weekday("d"), F.dayname("d"), F.dayofyear("d")],
      ...[F.hour("ts"), F.minute("ts"), F.second("ts"), F.extract(F.lit("SECOND"), "ts")],
      ...[F.date_part(F.lit("YEAR"), "d"), F.datepart(F.lit("DOY"), "d"), F.unix_date("d")],
      ...[F.unix_seconds("ts"), F.unix_millis("ts"), F.unix_micros("ts")],
    ],
  },
  {
    name: "date arithmetic",
    from,
    calls: ({ F }) => [
      ...[F.add_months("d", 12), F.add_months("d", "n"), F.date_add("d", 1), F.date_add("d", "k")],
      ...[F.dateadd("d", -1), F.date_sub("d", "n"), F.date_diff("d", "d2"), F.datediff("d2", "d")],
      ...[F.months_between("ts", "ts2"), F.months_between("ts", "ts2", false), F.last_day("d2")],
      ...[F.next_day("d", "Mon"), F.trunc("d", "month"), F.date_trunc("hour", "ts")],
      ...[F.timestamp_add("HOUR", "n", "ts"), F.timestamp_diff("DAY", "ts", "ts2")],
      ...[F.from_utc_timestamp("ts", "Asia/Tokyo"), F.to_utc_timestamp("ts", F.col("zone"))],
      ...[
        F.convert_timezone(F.lit("UTC"), F.col("zone"), "ntz"),
        F.convert_timezone(null, F.col("zone"), "ntz"),
      ],
      F.time_bucket(F.expr("INTERVAL 15 MINUTES"), "ts"),
      F.time_bucket(F.expr("INTERVAL 1 DAY"), "ts", F.expr("TIMESTAMP'2000-01-01 06:00:00'")),
    ],
  },
  {
    name: "reading and writing dates",
    from,
    calls: ({ F }) => [
      ...[F.date_format("ts", "yyyy/MM/dd HH"), F.from_unixtime("epoch"), F.from_unixtime("epoch", "HH:mm")],
      ...[
        F.to_date("iso"),
        F.to_date("dotted", "dd.MM.yyyy"),
        F.try_to_date("zone"),
        F.try_to_date("dotted", "dd.MM.yyyy"),
      ],
      ...[F.to_timestamp("iso"), F.to_timestamp("dotted", "dd.MM.yyyy"), F.try_to_timestamp("zone")],
      ...[
        F.try_to_timestamp("dotted", "format"),
        F.to_timestamp_ltz("iso"),
        F.to_timestamp_ltz("dotted", "format"),
      ],
      ...[F.to_timestamp_ntz("iso"), F.to_timestamp_ntz("dotted", "format"), F.to_unix_timestamp("iso")],
      ...[
        F.to_unix_timestamp("dotted", "format"),
        F.unix_timestamp("iso"),
        F.unix_timestamp("dotted", "dd.MM.yyyy"),
      ],
      ...[F.date_from_unix_date("k"), F.timestamp_seconds("epoch"), F.timestamp_millis("epoch")],
      ...[F.timestamp_micros("epoch"), F.make_date("y", "n", "k")],
      ...[F.make_timestamp(...FIELDS), F.make_timestamp(...FIELDS, "zone"), F.make_timestamp_ntz(...FIELDS)],
      ...[F.make_timestamp_ltz(...FIELDS), F.make_timestamp_ltz(...FIELDS, "zone")],
      ...[
        F.try_make_timestamp(...FIELDS),
        F.try_make_timestamp(...FIELDS, "zone"),
        F.try_make_timestamp_ntz(...FIELDS),
      ],
      ...[F.try_make_timestamp_ltz(...FIELDS), F.try_make_timestamp_ltz(...FIELDS, "zone")],
    ],
  },
  {
    name: "intervals",
    from,
    calls: ({ F }) => {
      const prefixes = (names: string[]) => [[], ...names.map((_, last) => names.slice(0, last + 1))] as [][];
      const calendar = prefixes(["y", "n", "n", "k", "n", "k", "sec"]);
      // PySpark cannot collect year-month or calendar intervals.
      const asText = [
        ...prefixes(["y", "n"]).map((fields) => F.make_ym_interval(...fields)),
        ...calendar.flatMap((fields) => [F.make_interval(...fields), F.try_make_interval(...fields)]),
      ].map((interval) => interval.cast("string"));
      const skipping = F.make_dt_interval(undefined, "n");
      return [
        ...asText,
        skipping,
        ...prefixes(["k", "n", "k", "sec"]).map((fields) => F.make_dt_interval(...fields)),
      ];
    },
  },
  {
    name: "times of day",
    since: "4.1",
    from: withNullRow({
      ...columns,
      t: ["TIME'13:14:15.123456'", "TIME'00:00:00'"],
      t2: ["TIME'01:00:00'", "TIME'23:59:59.999999'"],
      clock: ["'13:14:15'", "'01:02:03'"],
      unit: ["'HOUR'", "'SECOND'"],
    }),
    calls: ({ F, either }) => [
      ...[F.make_time("n", "k", "sec"), F.time_diff("unit", "t", "t2"), F.time_trunc("unit", "t")],
      ...[F.to_time("clock"), F.to_time("clock", F.lit("HH:ss:mm")), F.try_to_time("zone")],
      ...[F.try_to_time("clock", F.lit("HH:mm")), F.time_from_seconds("sec"), F.time_from_millis("k")],
      ...[F.time_from_micros("epoch"), F.time_to_seconds("t"), F.time_to_millis("t"), F.time_to_micros("t")],
      ...(["make_timestamp", "try_make_timestamp"] as const).flatMap((name) => [
        either(() => F[name]("d", "t"), `F.${name}(date="d", time="t")`),
        either(() => F[name]("d", "t", "zone"), `F.${name}(date="d", time="t", timezone="zone")`),
      ]),
      ...(["make_timestamp_ntz", "try_make_timestamp_ntz"] as const).map((name) =>
        either(() => F[name]("d", "t"), `F.${name}(date="d", time="t")`),
      ),
    ],
  },
  {
    name: "nanoseconds",
    from,
    calls: ({ F }) => [F.timestamp_nanos("epoch").cast("string"), F.unix_nanos(F.timestamp_nanos("epoch"))],
  },
  {
    name: "the clock's types",
    from,
    schemaOnly: true,
    calls: ({ F }) => [
      ...[F.current_date(), F.curdate(), F.current_timestamp(), F.now(), F.localtimestamp()],
      ...[F.current_time(), F.current_time(3), F.unix_timestamp()],
    ],
  },
  {
    name: "the clock's values",
    from: "SELECT 1",
    calls: ({ F }) => [
      ...[
        F.current_timezone(),
        F.now().minus(F.current_timestamp()),
        F.date_diff(F.curdate(), F.current_date()),
      ],
      ...[F.unix_timestamp().minus(F.unix_seconds(F.now())), F.localtimestamp().cast("date").eq(F.curdate())],
    ],
  },
  {
    name: "time windows",
    from,
    oneByOne: true,
    calls: ({ F }) => [
      ...[F.window("ts", "1 hour"), F.window("ts", "1 hour", "30 minutes")],
      ...[F.window("ts", "1 hour", "1 hour", "5 minutes"), F.window("ts", "1 hour", undefined, "7 minutes")],
      F.session_window("ts", "5 minutes"),
    ],
  },
  {
    name: "the time of a window",
    from,
    prepare: ({ F }) => [F.window("ts", "1 hour")],
    calls: ({ F }) => [F.window_time("window")],
  },
];
