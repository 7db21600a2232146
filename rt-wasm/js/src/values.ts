/** Reads and writes the values that cross between Haskell and JavaScript, in slots of 8 bytes. */

export type Scalar =
  | "unit"
  | "bool"
  | "char"
  | `${"int" | "word"}${"" | 8 | 16 | 32 | 64}`
  | "float"
  | "double"
  | "string"
  | "jsstring"
  | "jsval";

/** The JavaScript values that Haskell holds, by number. */
export class Handles {
  readonly #values: unknown[] = [];
  readonly #unused: number[] = [];

  /** How many numbers are taken. */
  get count(): number {
    return this.#values.length - this.#unused.length;
  }

  add(value: unknown): number {
    const number = this.#unused.pop() ?? this.#values.length;
    this.#values[number] = value;
    return number;
  }

  get(number: number): unknown {
    return this.#values[number];
  }

  /** The number stays taken until Haskell's collector reports it. */
  clear(number: number): void {
    this.#values[number] = undefined;
  }

  recycle(number: number): void {
    this.clear(number);
    this.#unused.push(number);
  }
}

const SLOT = 8;
const HALF = 2 ** 32;
const LAST_CODE_POINT = 0x10ffff;
/** An engine takes only so many arguments in one call. */
const CODES_AT_A_TIME = 4096;

function refuse(value: unknown, wanted: string): never {
  const found = typeof value === "number" ? String(value) : value === null ? "null" : typeof value;
  throw new TypeError(`Haskell expected ${wanted}, and got ${found}`);
}

function whole(value: unknown): number {
  const number = typeof value === "number" || typeof value === "bigint" ? Math.trunc(Number(value)) : NaN;
  return Number.isSafeInteger(number) ? number : refuse(value, "a number of at most 53 bits");
}

/** A value in the form in which it is written. It throws if the value does not suit the type. */
export function checked(type: Scalar, value: unknown): unknown {
  switch (type) {
    case "unit":
    case "jsval":
      return value;
    case "bool":
      return value ? 1 : 0;
    case "char":
      return whole(value) >= 0 && whole(value) <= LAST_CODE_POINT ? whole(value) : refuse(value, "a code point");
    case "int":
      return whole(value);
    case "word":
      return whole(value) >= 0 ? whole(value) : refuse(value, "a number that is not negative");
    case "int8":
      return (whole(value) << 24) >> 24;
    case "int16":
      return (whole(value) << 16) >> 16;
    case "int32":
      return whole(value) | 0;
    case "word8":
      return whole(value) & 0xff;
    case "word16":
      return whole(value) & 0xffff;
    case "word32":
      return whole(value) >>> 0;
    case "int64":
    case "word64":
      return typeof value === "bigint" ? value : BigInt(whole(value));
    case "float":
    case "double":
      if (typeof value !== "number") refuse(value, "a number");
      return type === "float" ? Math.fround(value) : value;
    case "string":
    case "jsstring":
      return typeof value === "string" ? value : refuse(value, "a string");
  }
}

/** The most slots that a checked value takes. */
export function slotsOf(type: Scalar, value: unknown): number {
  return type === "string" ? 2 + ((value as string).length >> 1) : 1;
}

/** A place in the message. It must not outlive a call into Haskell, which may move the message. */
export class Cursor {
  constructor(
    private readonly view: DataView,
    private at: number,
    private readonly handles: Handles,
  ) {}

  #next(): number {
    this.at += SLOT;
    return this.at - SLOT;
  }

  #readNumber(signed: boolean): number {
    const at = this.#next();
    const high = signed ? this.view.getInt32(at + 4, true) : this.view.getUint32(at + 4, true);
    const number = high * HALF + this.view.getUint32(at, true);
    if (Number.isSafeInteger(number)) return number;
    throw new RangeError("a Haskell Int or Word does not fit in a JavaScript number: use Int64 or Word64");
  }

  #writeNumber(number: number, at = this.#next()): void {
    this.view.setUint32(at, number >>> 0, true);
    this.view.setInt32(at + 4, Math.floor(number / HALF), true);
  }

  #readText(): string {
    const count = this.#readNumber(false);
    const codes = new Uint32Array(this.view.buffer, this.at, count);
    this.at += SLOT * Math.ceil(count / 2);
    let text = "";
    for (let done = 0; done < count; done += CODES_AT_A_TIME) {
      text += String.fromCodePoint(...codes.subarray(done, done + CODES_AT_A_TIME));
    }
    return text;
  }

  #writeText(text: string): void {
    const start = this.#next();
    let count = 0;
    for (const character of text) {
      this.view.setUint32(this.at + 4 * count, character.codePointAt(0) ?? 0, true);
      count += 1;
    }
    this.#writeNumber(count, start);
    this.at += SLOT * Math.ceil(count / 2);
  }

  read(type: Scalar): unknown {
    switch (type) {
      case "unit":
        return undefined;
      case "bool":
        return this.#readNumber(false) !== 0;
      case "int64":
        return this.view.getBigInt64(this.#next(), true);
      case "word64":
        return this.view.getBigUint64(this.#next(), true);
      case "float":
      case "double":
        return this.view.getFloat64(this.#next(), true);
      case "string":
        return this.#readText();
      case "jsstring":
      case "jsval":
        return this.handles.get(this.#readNumber(false));
      default:
        return this.#readNumber(type !== "word");
    }
  }

  /** Takes a checked value. */
  write(type: Scalar, value: unknown): void {
    if (type === "unit") return;
    if (type === "string") this.#writeText(value as string);
    else if (type === "jsval" || type === "jsstring") this.#writeNumber(this.handles.add(value));
    else if (typeof value === "bigint") this.view.setBigInt64(this.#next(), value, true);
    else if (type === "float" || type === "double") this.view.setFloat64(this.#next(), value as number, true);
    else this.#writeNumber(value as number);
  }
}
