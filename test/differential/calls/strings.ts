import { type CallGroup, withNullRow } from "./group.ts";

const from = withNullRow({
  s: ["'Spark SQL, naïve 世界 100%'", "'  xxRobert  '"],
  part: ["'a'", "'x'"],
  other: ["'Spork'", "''"],
  pattern: ["'([a-z])([a-z]+)'", "'(x)(x)'"],
  wild: ["'S%'", "'%ROB_RT%'"],
  list: ["'b,a,c'", "'x'"],
  n: ["2", "1"],
  k: ["65", "4"],
  x: ["1234567.891D", "-0.5D"],
  amount: ["'78.12'", "'01.50'"],
  bytes: ["X'48690A'", "X'C3A9'"],
  broken: ["cast(X'61FF' AS STRING)", "'ok'"],
  hexText: ["'4869'", "'00ff'"],
  url: ["'https://example.org/a?q=1&r=%20'", "'ftp://host/b'"],
  template: ["'%s-%d'", "'<%s|%03d>'"],
  key: ["'0123456789abcdef'", "'fedcba9876543210'"],
});

export const stringCalls: CallGroup[] = [
  {
    name: "letters and lengths",
    from,
    calls: ({ F }) => [
      ...[
        F.upper("s"),
        F.ucase("s"),
        F.lower("s"),
        F.lcase("s"),
        F.initcap("s"),
        F.soundex("other"),
        F.quote("s"),
      ],
      ...[F.length("s"), F.char_length("s"), F.character_length("s"), F.bit_length("s"), F.octet_length("s")],
      ...[F.ascii("s"), F.char("k"), F.chr("k"), F.reverse("s"), F.repeat("part", 3), F.repeat("part", "n")],
      ...[F.trim("s"), F.trim("s", "part"), F.ltrim("s"), F.ltrim("list", "part"), F.rtrim("s")],
      ...[
        F.rtrim("list", "part"),
        F.btrim("s"),
        F.btrim("list", "part"),
        F.lpad("part", 4, "-"),
        F.rpad("s", 5, "-"),
      ],
      ...[F.mask("s"), F.mask("s", F.lit("A")), F.mask("s", F.lit("A"), F.lit("b"))],
      F.mask("s", F.lit("A"), F.lit("b"), F.lit("0")),
      F.mask("s", F.lit("A"), F.lit("b"), F.lit("0"), F.lit("*")),
      ...[
        F.collate("s", "UTF8_LCASE"),
        F.collation("s"),
        F.is_valid_utf8("broken"),
        F.make_valid_utf8("broken"),
      ],
      ...[F.validate_utf8("s"), F.try_validate_utf8("broken")],
    ],
  },
  {
    name: "searching and cutting",
    from,
    calls: ({ F }) => [
      ...[F.contains("s", "part"), F.startswith("s", "other"), F.endswith("list", "part")],
      ...[F.instr("s", "a"), F.instr("s", "a", 4), F.instr("s", "a", 1, 2), F.instr("s", "a", undefined, 2)],
      ...[F.locate("a", "s"), F.locate("a", "s", 4), F.position("part", "s"), F.position("part", "s", "n")],
      ...[F.find_in_set("part", "list"), F.left("s", "n"), F.right("s", "k"), F.elt("n", "s", "part")],
      ...[F.substr("s", "n"), F.substr("s", "n", "k"), F.substring("s", 2, 3), F.substring("s", "n", "k")],
      ...[
        F.substring_index("list", ",", 2),
        F.split("list", ","),
        F.split("list", ",", 2),
        F.split("list", ",", "n"),
      ],
      ...[F.split_part("list", "part", "n"), F.overlay("s", "part", 2), F.overlay("s", "part", "n", 4)],
      ...[F.replace("s", "part"), F.replace("s", "part", "other"), F.translate("s", "ar", "4")],
      ...[
        F.like("s", "wild"),
        F.like("s", "wild", F.lit("/")),
        F.ilike("s", "wild"),
        F.ilike("s", "wild", F.lit("/")),
      ],
      ...[F.rlike("s", "pattern"), F.regexp("s", "pattern"), F.regexp_like("s", "pattern")],
      ...[
        F.regexp_count("s", "pattern"),
        F.regexp_substr("s", "pattern"),
        F.regexp_extract("s", "(\\d)(\\d+)", 2),
      ],
      ...[F.regexp_extract_all("s", "pattern"), F.regexp_extract_all("s", "pattern", 2)],
      ...[F.regexp_instr("s", "pattern"), F.regexp_instr("s", "pattern", 1)],
      ...[F.regexp_replace("s", "[a-z]", "_"), F.regexp_replace("s", F.col("pattern"), "$2", 5)],
      ...[
        F.levenshtein("s", "other"),
        F.levenshtein("s", "other", 3),
        F.jaro_winkler_similarity("s", "other"),
      ],
      ...[F.sentences("s"), F.sentences("s", F.lit("en")), F.sentences("s", F.lit("en"), F.lit("US"))],
    ],
  },
  {
    name: "formatting and encoding",
    from,
    calls: ({ F }) => [
      ...[F.concat("s", "part"), F.concat_ws("-", "s", "part"), F.format_number("x", 2)],
      ...[F.format_string("%s/%d", "s", "n"), F.printf("template", "part", "n")],
      ...[
        F.to_char("n", F.lit("09.9")),
        F.to_varchar("k", F.lit("999")),
        F.to_number("amount", F.lit("99.99")),
      ],
      ...[F.try_to_number("s", F.lit("99")), F.encode("s", "UTF-16LE"), F.decode("bytes", "UTF-8")],
      ...[
        F.base64("bytes"),
        F.unbase64("hexText"),
        F.to_base32("bytes"),
        F.from_base32(F.to_base32("bytes")),
      ],
      ...[F.to_binary("hexText"), F.to_binary("s", F.lit("utf-8")), F.try_to_binary("s")],
      ...[
        F.try_to_binary("hexText", F.lit("base64")),
        F.url_encode("s"),
        F.url_decode("url"),
        F.try_url_decode("s"),
      ],
      ...[F.parse_url("url", F.lit("HOST")), F.parse_url("url", F.lit("QUERY"), F.lit("q"))],
      ...[F.try_parse_url("s", F.lit("HOST")), F.try_parse_url("url", F.lit("QUERY"), F.lit("r"))],
    ],
  },
  {
    name: "digests and ciphers",
    from,
    calls: ({ F }) => {
      const [gcm, padding, iv, aad] = [
        F.lit("GCM"),
        F.lit("DEFAULT"),
        F.lit(new Uint8Array(12)),
        F.lit("context"),
      ];
      const sealed = F.aes_encrypt("s", "key", gcm, padding, iv);
      const bound = F.aes_encrypt("s", "key", gcm, padding, iv, aad);
      return [
        ...[F.crc32("s"), F.md5("s"), F.sha("s"), F.sha1("bytes"), F.sha2("s", 256), F.sha2("s", 0)],
        ...[
          F.hash("s"),
          F.hash("s", "n"),
          F.xxhash64("s", "x"),
          F.hmac("key", "s"),
          F.hmac("key", "s", F.lit("SHA-1")),
        ],
        ...[
          sealed,
          bound,
          F.aes_encrypt("s", "key", F.lit("ECB")),
          F.aes_encrypt("s", "key", F.lit("ECB"), padding),
        ],
        ...[F.aes_decrypt(F.aes_encrypt("s", "key"), "key"), F.aes_decrypt(sealed, "key", gcm)],
        ...[F.aes_decrypt(sealed, "key", gcm, padding), F.aes_decrypt(bound, "key", gcm, padding, aad)],
        ...[F.try_aes_decrypt(bound, "key"), F.try_aes_decrypt(sealed, "key", gcm)],
        ...[
          F.try_aes_decrypt(sealed, "key", gcm, padding),
          F.try_aes_decrypt(bound, "key", gcm, padding, aad),
        ],
      ];
    },
  },
];
