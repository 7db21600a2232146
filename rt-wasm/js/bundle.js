/** Reads a program's section `gic.javascript`, and compiles the code of its imports. */
const SECTION_VERSION = 1;
/** By number. */
function declarationsOf(module) {
    const [section] = WebAssembly.Module.customSections(module, "gic.javascript");
    if (section === undefined)
        return [];
    const contents = JSON.parse(new TextDecoder().decode(section));
    if (contents.version === SECTION_VERSION)
        return contents.declarations;
    const versions = `version ${String(contents.version)}, and this host knows ${String(SECTION_VERSION)}`;
    throw new Error(`the program's JavaScript interface has ${versions}`);
}
/** As in GHC, the code is an expression or else a function's body, and `$1` is the first argument. */
function compileImport({ entity, parameters, safe, origin }) {
    const sample = safe && /\bawait\b/u.test(entity) ? async () => Promise.resolve() : () => undefined;
    const names = parameters.map((_, at) => `$${String(at + 1)}`);
    let fault;
    for (const body of [`return (${entity}\n);`, entity]) {
        try {
            return new sample.constructor(...names, `"use strict"; ${body}`);
        }
        catch (thrown) {
            fault = thrown;
        }
    }
    throw new SyntaxError(`cannot compile the JavaScript of ${origin}: ${String(fault)}`, { cause: fault });
}
/** Reads and writes the values that cross between Haskell and JavaScript, in slots of 8 bytes. */
/** The JavaScript values that Haskell holds, by number. */
class Handles {
    #values = [];
    #unused = [];
    add(value) {
        const number = this.#unused.pop() ?? this.#values.length;
        this.#values[number] = value;
        return number;
    }
    get(number) {
        return this.#values[number];
    }
    /** The number stays taken until Haskell's collector reports it. */
    clear(number) {
        this.#values[number] = undefined;
    }
    recycle(number) {
        this.clear(number);
        this.#unused.push(number);
    }
}
const SLOT = 8;
const HALF = 2 ** 32;
const LAST_CODE_POINT = 0x10ffff;
/** An engine takes only so many arguments in one call. */
const CODES_AT_A_TIME = 4096;
function refuse(value, wanted) {
    const found = typeof value === "number" ? String(value) : value === null ? "null" : typeof value;
    throw new TypeError(`Haskell expected ${wanted}, and got ${found}`);
}
function whole(value) {
    const number = typeof value === "number" || typeof value === "bigint" ? Math.trunc(Number(value)) : NaN;
    return Number.isSafeInteger(number) ? number : refuse(value, "a number of at most 53 bits");
}
/** A value in the form in which it is written. It throws if the value does not suit the type. */
function checked(type, value) {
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
            if (typeof value !== "number")
                refuse(value, "a number");
            return type === "float" ? Math.fround(value) : value;
        case "string":
        case "jsstring":
            return typeof value === "string" ? value : refuse(value, "a string");
    }
}
/** The most slots that a checked value takes. */
function slotsOf(type, value) {
    return type === "string" ? 2 + (value.length >> 1) : 1;
}
/** A place in the message. It must not outlive a call into Haskell, which may move the message. */
class Cursor {
    view;
    at;
    handles;
    constructor(view, at, handles) {
        this.view = view;
        this.at = at;
        this.handles = handles;
    }
    #next() {
        this.at += SLOT;
        return this.at - SLOT;
    }
    #readNumber(signed) {
        const at = this.#next();
        const high = signed ? this.view.getInt32(at + 4, true) : this.view.getUint32(at + 4, true);
        const number = high * HALF + this.view.getUint32(at, true);
        if (Number.isSafeInteger(number))
            return number;
        throw new RangeError("a Haskell Int or Word does not fit in a JavaScript number: use Int64 or Word64");
    }
    #writeNumber(number, at = this.#next()) {
        this.view.setUint32(at, number >>> 0, true);
        this.view.setInt32(at + 4, Math.floor(number / HALF), true);
    }
    #readText() {
        const count = this.#readNumber(false);
        const codes = new Uint32Array(this.view.buffer, this.at, count);
        this.at += SLOT * Math.ceil(count / 2);
        let text = "";
        for (let done = 0; done < count; done += CODES_AT_A_TIME) {
            text += String.fromCodePoint(...codes.subarray(done, done + CODES_AT_A_TIME));
        }
        return text;
    }
    #writeText(text) {
        const start = this.#next();
        let count = 0;
        for (const character of text) {
            this.view.setUint32(this.at + 4 * count, character.codePointAt(0) ?? 0, true);
            count += 1;
        }
        this.#writeNumber(count, start);
        this.at += SLOT * Math.ceil(count / 2);
    }
    read(type) {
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
    write(type, value) {
        if (type === "unit")
            return;
        if (type === "string")
            this.#writeText(value);
        else if (type === "jsval" || type === "jsstring")
            this.#writeNumber(this.handles.add(value));
        else if (typeof value === "bigint")
            this.view.setBigInt64(this.#next(), value, true);
        else if (type === "float" || type === "double")
            this.view.setFloat64(this.#next(), value, true);
        else
            this.#writeNumber(value);
    }
}
/** The JavaScript side of `Gic.JavaScript`: imports, exports and callbacks. See docs/runtime.md. */
/** The runtime's roots that belong to JavaScript. */
const SERVER_ROOT = 2;
const MESSAGE_ROOT = 3;
/** What the host can ask of Haskell. */
const ENTER = { run: 0, release: 1, reserve: 2 };
/** What Haskell can ask of the host, apart from its declarations. */
const REQUEST = { answer: -1, rethrow: -2, raiseError: -3, free: -4, describe: -5 };
const REPLY = { value: 0, thrown: 1, waiting: 2, wouldBlock: 3 };
function isPromise(value) {
    return typeof value?.then === "function";
}
function describe(value) {
    try {
        return String(value);
    }
    catch {
        return Object.prototype.toString.call(value);
    }
}
function outcomeOf({ outcome }) {
    if (outcome !== undefined && "thrown" in outcome)
        throw outcome.thrown;
    return outcome?.value;
}
class Bridge {
    declarations;
    /** Without a prototype, any name is safe as a key. */
    exports = Object.create(null);
    #imports;
    #handles = new Handles();
    /** Haskell keeps the callbacks and the calls that wait, under these numbers. */
    #tasks = new Handles();
    #callbacks = new WeakMap();
    #finalizer = new FinalizationRegistry((callback) => {
        if (this.#stop === undefined)
            this.#release(callback);
    });
    #unfinished = new Set();
    #runtime;
    #view = new DataView(new ArrayBuffer(0));
    #current = { result: "unit", mayWait: false, waiting: false };
    /** Why the program can run no more. */
    #stop;
    constructor(declarations) {
        this.declarations = declarations;
        this.#imports = declarations.map((it) => (it.javascript && it.role === "import" ? compileImport(it) : undefined));
    }
    /** Settles when `main` ends. It is rejected with whatever stopped the program. */
    async start(exports, main) {
        this.#runtime = exports;
        return this.#awaited({ result: "unit", mayWait: true, waiting: false }, main);
    }
    /** The function that the program imports. */
    request = (number) => {
        const call = this.#current;
        if (number === REQUEST.answer || number === REQUEST.rethrow || number === REQUEST.raiseError) {
            try {
                const message = this.#message();
                if (number === REQUEST.answer)
                    call.outcome = { value: message.read(call.result) };
                else if (number === REQUEST.rethrow)
                    call.outcome = { thrown: message.read("jsval") };
                else
                    call.outcome = { thrown: new Error(message.read("string")) };
            }
            catch (thrown) {
                call.outcome = { thrown };
            }
        }
        else if (number === REQUEST.free) {
            this.#free(this.#message().read("int"));
        }
        else if (number === REQUEST.describe) {
            this.#reply(REPLY.value, "string", describe(this.#message().read("jsval")));
        }
        else {
            this.#perform(number, call);
        }
    };
    #perform(number, call) {
        const declaration = this.declarations[number];
        const code = this.#imports[number];
        if (declaration === undefined)
            throw new Error("the program does not match its section gic.javascript");
        if (code === undefined) {
            this.#define(declaration);
            return;
        }
        const { parameters, result, safe, origin } = declaration;
        let value;
        let waits;
        try {
            const message = this.#message();
            value = code(...parameters.map((type) => message.read(type)));
            waits = safe && isPromise(value);
            if (!waits)
                value = checked(result, value);
        }
        catch (thrown) {
            this.#reply(REPLY.thrown, "jsval", thrown);
            return;
        }
        if (!waits)
            this.#reply(REPLY.value, result, value);
        else if (call.mayWait)
            this.#wait(call, value, result);
        else
            this.#reply(REPLY.wouldBlock, "string", `${origin} gave a promise during a synchronous call`);
    }
    #wait(call, promise, result) {
        const task = this.#tasks.add(undefined);
        const resume = (status, type) => (value) => {
            this.#run(call, () => {
                this.#reply(status, type, value);
                this.#enter(ENTER.run, task);
                this.#tasks.recycle(task);
            });
        };
        void Promise.resolve(promise)
            .then((value) => checked(result, value))
            .then(resume(REPLY.value, result), resume(REPLY.thrown, "jsval"));
        call.waiting = true;
        this.#reply(REPLY.waiting, "int", task);
    }
    /** Makes the function for an export or a callback. */
    #define({ role, safe, parameters, result, entity }) {
        const state = { task: this.#tasks.add(undefined) };
        const prepare = (given) => {
            const { task } = state;
            if (task === undefined)
                throw new Error("a Haskell callback was called after freeJSVal");
            const values = parameters.map((type, at) => checked(type, given[at]));
            const begin = () => {
                this.#write(parameters, values);
                this.#enter(ENTER.run, task);
            };
            return [{ result, mayWait: safe, waiting: false }, begin];
        };
        const callable = safe
            ? async (...given) => this.#awaited(...prepare(given))
            : (...given) => outcomeOf(this.#run(...prepare(given)));
        if (role === "export") {
            this.exports[entity] = callable;
            this.#reply(REPLY.value, "int", state.task);
        }
        else {
            this.#callbacks.set(callable, state);
            this.#finalizer.register(callable, state);
            this.#write(["int", "int", "jsval"], [REPLY.value, state.task, callable]);
        }
    }
    #free(handle) {
        const callback = this.#callbacks.get(this.#handles.get(handle));
        if (callback !== undefined)
            this.#release(callback);
        this.#handles.clear(handle);
        this.#reply(REPLY.value, "unit", undefined);
    }
    #release(callback) {
        if (callback.task === undefined)
            return;
        this.#enter(ENTER.release, callback.task);
        this.#tasks.recycle(callback.task);
        callback.task = undefined;
    }
    /** Runs a call until it ends or waits. What is thrown through Haskell ends the whole program. */
    #run(call, enter) {
        const outer = this.#current;
        [this.#current, call.waiting] = [call, false];
        try {
            if (this.#stop === undefined)
                enter();
        }
        catch (thrown) {
            this.#stop ??= { thrown };
        }
        this.#current = outer;
        for (const ended of this.#stop === undefined ? [call] : [call, ...this.#unfinished]) {
            if (this.#stop !== undefined)
                [ended.outcome, ended.waiting] = [this.#stop, false];
            if (!ended.waiting && this.#unfinished.delete(ended))
                ended.end?.();
        }
        return call;
    }
    async #awaited(call, enter) {
        if (this.#run(call, enter).waiting) {
            this.#unfinished.add(call);
            await new Promise((resolve) => (call.end = resolve));
        }
        return outcomeOf(call);
    }
    #enter(action, operand) {
        this.#runtime.gic_foreign_enter(SERVER_ROOT, 4 * operand + action);
    }
    // Growing the memory replaces its buffer. Addresses past 2 GiB arrive negative.
    #address() {
        const address = this.#runtime.gic_foreign_bytes(MESSAGE_ROOT) >>> 0;
        if (this.#view.buffer.byteLength === 0)
            this.#view = new DataView(this.#runtime.memory.buffer);
        return address;
    }
    #message() {
        const address = this.#address();
        return new Cursor(this.#view, address, this.#handles);
    }
    #reply(status, type, value) {
        // JavaScript may have caught the end of the program on its way out of a callback.
        if (this.#stop !== undefined)
            throw this.#stop.thrown;
        this.#write(["int", type], [status, value]);
    }
    /** Haskell's last message has been read by now, so the handles that died with it can go. */
    #write(types, values) {
        for (let dead; (dead = this.#runtime.gic_foreign_dead()) !== 0;)
            this.#handles.recycle(dead - 1);
        const slots = types.reduce((sum, type, at) => sum + slotsOf(type, values[at]), 0);
        const address = this.#address();
        // The word before an array's bytes is their count.
        if (8 * slots > this.#view.getUint32(address - 4, true))
            this.#enter(ENTER.reserve, slots);
        const message = this.#message();
        types.forEach((type, at) => {
            message.write(type, values[at]);
        });
    }
}
/** Compiles and instantiates one Wasm module. */
async function compile(program) {
    return program instanceof WebAssembly.Module ? program : await WebAssembly.compile(program);
}
async function instantiate(program, resolve) {
    const compiled = await compile(program);
    // Without prototypes, any name is safe as a key.
    const imports = Object.create(null);
    for (const { module, name } of WebAssembly.Module.imports(compiled)) {
        const value = resolve(module, name);
        if (value === undefined)
            throw new Error(`the program needs "${name}" from "${module}", which is missing`);
        (imports[module] ??= Object.create(null))[name] = value;
    }
    return (await WebAssembly.instantiate(compiled, imports)).exports;
}
/** The part of WASI preview 1 that gic's runtime uses, with three streams and no files. */
const SUCCESS = 0;
const BAD_DESCRIPTOR = 8;
const NOT_IMPLEMENTED = 52;
const CANNOT_SEEK = 70;
const REAL_TIME_CLOCK = 0;
const DESCRIPTOR_STATUS_BYTES = 24;
const FILE_STATUS_BYTES = 64;
const CHARACTER_DEVICE = 2;
/** Unwinds the program when it exits. */
class Exit extends Error {
    code;
    constructor(code) {
        super("the program exited");
        this.code = code;
    }
}
function toBytes(data) {
    return typeof data === "string" ? new TextEncoder().encode(data) : data;
}
/** Collects a stream as text. A character may be split between two writes. */
class Output {
    listener;
    captures;
    isTerminal;
    text = "";
    #decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    constructor(listener, captures, isTerminal) {
        this.listener = listener;
        this.captures = captures;
        this.isTerminal = isTerminal;
    }
    /** Without bytes, this ends the stream. */
    write(bytes) {
        const text = this.#decoder.decode(bytes, { stream: bytes !== undefined });
        if (this.captures)
            this.text += text;
        if (text !== "")
            this.listener?.(text);
    }
}
class Input {
    #pending;
    #more;
    constructor(source = "") {
        this.#more = typeof source === "function" ? source : undefined;
        this.#pending = toBytes(typeof source === "function" ? "" : source);
    }
    readInto(buffer) {
        if (this.#pending.length === 0)
            this.#pending = toBytes(this.#more?.() ?? "");
        const taken = this.#pending.subarray(0, buffer.length);
        buffer.set(taken);
        this.#pending = this.#pending.subarray(taken.length);
        return taken.length;
    }
}
class Wasi {
    #memory = new WebAssembly.Memory({ initial: 0 });
    #stdout;
    #stderr;
    #streams;
    #calls;
    constructor(options) {
        const { onStdout, onStderr, capture = true, terminal = onStdout !== undefined } = options;
        this.#stdout = new Output(onStdout, capture, terminal);
        this.#stderr = new Output(onStderr, capture, false);
        this.#streams = new Map([new Input(options.stdin), this.#stdout, this.#stderr].entries());
        const environment = Object.entries(options.env ?? {}).map(([name, value]) => `${name}=${value}`);
        this.#calls = new Map(Object.entries({
            ...this.#stringCalls("args", ["main", ...(options.args ?? [])]),
            ...this.#stringCalls("environ", environment),
            ...this.#streamCalls(),
            clock_time_get: (clock, _precision, answer) => {
                const milliseconds = clock === REAL_TIME_CLOCK ? Date.now() : performance.now();
                this.#view().setBigUint64(answer >>> 0, BigInt(Math.round(milliseconds * 1e6)), true);
                return SUCCESS;
            },
            proc_exit: (code) => {
                throw new Exit(code);
            },
        }));
    }
    find(module, name) {
        if (module !== "wasi_snapshot_preview1")
            return undefined;
        return this.#calls.get(name) ?? (() => NOT_IMPLEMENTED);
    }
    /** Gives the function that starts the program. */
    attach({ memory, _start: start, gic_grow_gradually: growGradually }) {
        if (!(memory instanceof WebAssembly.Memory) || typeof start !== "function") {
            throw new Error('the program is not a WASI command: it must export "memory" and "_start"');
        }
        this.#memory = memory;
        if (typeof growGradually === "function")
            growGradually();
        return start;
    }
    result(exitCode = 0) {
        this.#stdout.write();
        this.#stderr.write();
        return { stdout: this.#stdout.text, stderr: this.#stderr.text, exitCode };
    }
    /** Takes what came out of the program, and throws it again unless it is an exit. */
    resultAfter(thrown) {
        if (thrown instanceof Exit)
            return this.result(thrown.code);
        throw thrown;
    }
    // Growing the memory replaces its buffer, so no view is kept. Addresses past 2 GiB arrive negative.
    #view() {
        return new DataView(this.#memory.buffer);
    }
    #bytes(address, length) {
        return new Uint8Array(this.#memory.buffer, address >>> 0, length);
    }
    #answer(address, value) {
        this.#view().setUint32(address >>> 0, value, true);
        return SUCCESS;
    }
    /** The first buffer of a list that is not empty. A transfer may always be short. */
    #firstBuffer(vectors, count) {
        for (let index = 0; index < count; index += 1) {
            const vector = (vectors >>> 0) + 8 * index;
            const length = this.#view().getUint32(vector + 4, true);
            if (length > 0)
                return this.#bytes(this.#view().getUint32(vector, true), length);
        }
        return new Uint8Array();
    }
    #stringCalls(prefix, texts) {
        const strings = texts.map((text) => toBytes(`${text}\0`));
        const total = strings.reduce((sum, string) => sum + string.length, 0);
        return {
            [`${prefix}_sizes_get`]: (count, bytes) => {
                this.#answer(count, strings.length);
                return this.#answer(bytes, total);
            },
            [`${prefix}_get`]: (pointers, address) => {
                for (const [index, string] of strings.entries()) {
                    this.#answer(pointers + 4 * index, address);
                    this.#bytes(address, string.length).set(string);
                    address += string.length;
                }
                return SUCCESS;
            },
        };
    }
    #streamCalls() {
        // A status of all zeros describes a pipe.
        const status = (length) => (descriptor, answer) => {
            if (!this.#streams.has(descriptor))
                return BAD_DESCRIPTOR;
            this.#bytes(answer, length).fill(0);
            return SUCCESS;
        };
        return {
            fd_read: (descriptor, vectors, count, answer) => {
                const stream = this.#streams.get(descriptor);
                if (!(stream instanceof Input))
                    return BAD_DESCRIPTOR;
                return this.#answer(answer, stream.readInto(this.#firstBuffer(vectors, count)));
            },
            fd_write: (descriptor, vectors, count, answer) => {
                const stream = this.#streams.get(descriptor);
                if (!(stream instanceof Output))
                    return BAD_DESCRIPTOR;
                const buffer = this.#firstBuffer(vectors, count);
                stream.write(buffer);
                return this.#answer(answer, buffer.length);
            },
            fd_close: (descriptor) => (this.#streams.delete(descriptor) ? SUCCESS : BAD_DESCRIPTOR),
            fd_seek: (descriptor) => (this.#streams.has(descriptor) ? CANNOT_SEEK : BAD_DESCRIPTOR),
            fd_fdstat_get: (descriptor, answer) => {
                const stream = this.#streams.get(descriptor);
                const outcome = status(DESCRIPTOR_STATUS_BYTES)(descriptor, answer);
                if (stream instanceof Output && stream.isTerminal)
                    this.#bytes(answer, 1).fill(CHARACTER_DEVICE);
                return outcome;
            },
            fd_filestat_get: status(FILE_STATUS_BYTES),
            fd_prestat_get: () => BAD_DESCRIPTOR,
        };
    }
}
/** Starts a program, with WASI and with what its foreign declarations need. */
async function start(program, options = {}) {
    const module = await compile(program);
    const [wasi, bridge] = [new Wasi(options), new Bridge(declarationsOf(module))];
    const exports = await instantiate(module, (from, name) => {
        if (from !== "env")
            return wasi.find(from, name);
        const given = name === "gic_javascript" ? bridge.request : options.imports?.[name];
        return typeof given === "function" && !(name in Object.prototype) ? given : undefined;
    });
    for (const [name, value] of Object.entries(exports)) {
        if (typeof value === "function" && !/^(_start$|gic_)/u.test(name))
            bridge.exports[name] = value;
    }
    const finished = bridge.start(exports, wasi.attach(exports)).then(() => wasi.result(), (thrown) => wasi.resultAfter(thrown));
    return { exports: bridge.exports, finished };
}
/** What the module of `gic --js` runs when it is imported. */
const INPUT_BYTES = 65536;
function byLines(print) {
    let pending = "";
    return (text) => {
        const lines = (pending + text).split("\n");
        pending = lines.pop() ?? "";
        lines.forEach((line) => {
            print(line);
        });
    };
}
async function inPage(url) {
    const response = await fetch(url);
    if (!response.ok)
        throw new Error(`cannot fetch ${url.href}: status ${String(response.status)}`);
    return [await response.arrayBuffer(), { onStdout: byLines(console.log), onStderr: byLines(console.error) }];
}
async function inNode(url, { argv, env, stdout, stderr }) {
    // A bundler must not look for this module.
    const name = ["node", "fs"].join(":");
    const files = (await import(/* @vite-ignore */ /* webpackIgnore: true */ name));
    const stdin = () => {
        const buffer = new Uint8Array(INPUT_BYTES);
        return buffer.subarray(0, files.readSync(0, buffer));
    };
    const [onStdout, onStderr] = [stdout.write.bind(stdout), stderr.write.bind(stderr)];
    return [files.readFileSync(url), { args: argv.slice(2), env, stdin, onStdout, onStderr }];
}
async function startModule(url) {
    const node = url.protocol === "file:" ? globalThis.process : undefined;
    const [program, options] = await (node === undefined ? inPage(url) : inNode(url, node));
    const { exports, finished } = await start(program, { ...options, capture: false, imports: globalThis });
    void finished.then(({ exitCode }) => {
        if (node !== undefined && exitCode !== 0)
            node.exitCode = exitCode;
    });
    return exports;
}
