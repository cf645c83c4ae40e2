import { Temporal } from "temporal-polyfill";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** Returning its argument lets a subclass add a private field to an object that already exists. */
class Adopter {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is what the class is for.
    return target;
  }
}

/** The WeakMap that `create` files its result in, if there is one. A native Temporal has none. */
function slotMapOf(create: () => object): WeakMap<object, unknown> | undefined {
  const { set } = WeakMap.prototype;
  const maps = new Map<object, WeakMap<object, unknown>>();
  Reflect.set(
    WeakMap.prototype,
    "set",
    function (this: WeakMap<object, unknown>, key: object, value: unknown) {
      maps.set(key, this);
      return set.call(this, key, value);
    },
  );
  try {
    return maps.get(create());
  } finally {
    Reflect.set(WeakMap.prototype, "set", set);
  }
}

/** Makes one WeakMap keep its new entries in a private field of each key, which no code can tell apart. */
function storeOnKeys(map: WeakMap<object, unknown>): void {
  const { get, set, has } = WeakMap.prototype;
  const isObject = (key: unknown): key is object => typeof key === "object" && key !== null;
  class Entry extends Adopter {
    #value: unknown;

    static readonly methods: Pick<typeof map, "get" | "set" | "has"> = {
      get: (key) => (isObject(key) && #value in key ? key.#value : get.call(map, key)),
      has: (key) => (isObject(key) && #value in key) || has.call(map, key),
      set(key, value) {
        if (!isObject(key)) return set.call(map, key, value);
        (#value in key ? key : new Entry(key)).#value = value;
        return map;
      },
    };
  }
  Object.assign(map, Entry.methods);
}

function inspectTemporal(this: { [Symbol.toStringTag]: string }): string {
  return `${this[Symbol.toStringTag]} ${this}`;
}

let tuned = false;

/**
 * Fits the polyfill for large results. It keeps the state of all values of a class in one WeakMap, and V8 has only
 * 2^21 identity hashes, so past two million live timestamps each new one takes ever longer. Its values also print
 * as `{}` in `console.log`. A native Temporal is left alone.
 */
export function tuneTemporal(): void {
  if (tuned) return;
  tuned = true;
  const samples = [
    () => new Temporal.Instant(0n),
    () => new Temporal.PlainDate(1970, 1, 1),
    () => new Temporal.PlainTime(),
    () => new Temporal.PlainDateTime(1970, 1, 1),
    () => new Temporal.Duration(),
  ];
  for (const create of samples) {
    const map = slotMapOf(create);
    if (map === undefined) continue;
    storeOnKeys(map);
    const prototype = Object.getPrototypeOf(create());
    if (!(INSPECT in prototype))
      Reflect.defineProperty(prototype, INSPECT, { value: inspectTemporal, configurable: true });
  }
}
