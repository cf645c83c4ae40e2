version: v2
plugins:
  - local: protoc-gen-ts_proto
    out: src/connect/gen
    strategy: all
    opt:
      # Plans are plain literals that hold only the fields that are set.
      - useOptionals=all
      - initializeFieldsAsUndefined=false
      - forceLong=bigint
      - enumsAsLiterals=true
      - unrecognizedEnum=false
      # Only types, encode and decode.
      - outputJsonMethods=false
      - outputPartialMethods=false
      - outputServices=none
      - exportCommonSymbols=false
      - comments=false
      - annotateFilesWithVersion=false
      - importSuffix=.ts
