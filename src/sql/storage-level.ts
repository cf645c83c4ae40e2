/** Where and how Spark keeps cached rows. */
export interface StorageLevel {
  readonly useDisk: boolean;
  readonly useMemory: boolean;
  readonly useOffHeap: boolean;
  readonly deserialized: boolean;
  readonly replication: number;
}

function level(traits: Partial<StorageLevel>): StorageLevel {
  return Object.freeze({
    useDisk: false,
    useMemory: false,
    useOffHeap: false,
    deserialized: false,
    replication: 1,
    ...traits,
  });
}

/** The usual levels, as PySpark defines them. */
export const StorageLevel = Object.freeze({
  NONE: level({}),
  DISK_ONLY: level({ useDisk: true }),
  DISK_ONLY_2: level({ useDisk: true, replication: 2 }),
  DISK_ONLY_3: level({ useDisk: true, replication: 3 }),
  MEMORY_ONLY: level({ useMemory: true }),
  MEMORY_ONLY_2: level({ useMemory: true, replication: 2 }),
  MEMORY_AND_DISK: level({ useDisk: true, useMemory: true }),
  MEMORY_AND_DISK_2: level({ useDisk: true, useMemory: true, replication: 2 }),
  MEMORY_AND_DISK_DESER: level({ useDisk: true, useMemory: true, deserialized: true }),
  OFF_HEAP: level({ useDisk: true, useMemory: true, useOffHeap: true }),
});
