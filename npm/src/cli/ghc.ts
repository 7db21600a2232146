/**
 * Rewrites GHC's spellings of flags as gic's, and refuses by name those that gic has no use for.
 *
 * `-O -Wall -isrc:lib` becomes `-O1 --warn=all -isrc -ilib`. It follows compiler/cli/src/arguments/ghc.rs.
 */

import { existsSync } from "node:fs";
import { Misuse } from "../compiler.js";

export type Flags = Readonly<Record<string, { type: "string" | "boolean"; short?: string }>>;

/** Flags of GHC, each with what to do instead. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^(--interactive|-e)$/, "the native gic has `gic repl`"],
  [/^--run$/, "use `gic run`"],
  [/^(-c|-M|--show-iface)$/, "the native gic compiles modules separately"],
  [/^-fno-code$/, "use `gic check`"],
  [/^--numeric-version$/, "use --version"],
  [/^(-S$|-ddump-)/, "see --emit"],
  [/^-fforce-recomp$/, "gic rebuilds whatever has changed"],
  [/^-main-is$/, "the file that you name is the main module, whatever it is called"],
  [/^-threaded$/, "programs run on one thread, so leave it out"],
  [/^-prof$/, "-g keeps the names of functions for the system's profiler"],
  [/^(-package|-hide-)/, "gic's libraries are always there, and -i names a folder of other sources"],
  [/^(\+RTS$|-rtsopts|-with-rtsopts)/, "see --max-heap and --stats"],
  [/^-(outputdir|odir|osuf|ohi|hidir)$/, "gic keeps intermediate files in its cache"],
  [/^-optP/, "CPP is built in, and takes -D and -I"],
  [/^-(optl|optc|ignore-|l)/, "leave it out"],
];

/** gic's words for a flag that it spells differently. */
function respell(flag: string, beforeNumber: boolean): string[] | undefined {
  // Shorter words are runs of gic's own letters, as in `-Wg`.
  const name = /^-W([a-z].{2,})$/.exec(flag)?.[1] ?? /^-fwarn-(.*)$/.exec(flag)?.[1];
  if (name !== undefined) return [`--warn=${name}`];
  if (flag.startsWith("-fno-warn-")) return [`--warn=no-${flag.slice("-fno-warn-".length)}`];
  if (/^-i.*:/.test(flag) && !existsSync(flag.slice(2))) {
    return flag.slice(2).split(":").flatMap((folder) => (folder === "" ? [] : [`-i${folder}`]));
  }
  if (flag === "-O" && !beforeNumber) return ["-O1"];
  if (flag === "-w") return ["--warn=no-everything"];
  if (flag === "-cpp") return ["-XCPP"];
  if (/^-g[123]$/.test(flag)) return ["-g"];
  // gic is silent already, and this package has one thread.
  return /^-(v0|j\d*)$/.test(flag) ? [] : undefined;
}

/** Refuses a flag that gic lacks, and says whether the next word is its value. */
function check(flag: string, flags: Flags): boolean {
  const advice = ADVICE.find(([pattern]) => pattern.test(flag))?.[1];
  if (advice !== undefined) throw new Misuse(`gic has no use for GHC's flag \`${flag}\`\n\n  tip: ${advice}`);
  if (flag.startsWith("--")) return flags[flag.slice(2)]?.type === "string";
  for (let at = 1; at < flag.length; at += 1) {
    const known = Object.values(flags).find(({ short }) => short === flag[at]);
    if (known === undefined) throw new Misuse(`gic has no flag \`${flag}\`\n\n  tip: if it is one of GHC's, leave it out`);
    if (known.type === "string") return at === flag.length - 1;
  }
  return false;
}

/** Takes the words before `--`. The values of flags stay as they are. */
export function translate(words: readonly string[], flags: Flags): string[] {
  const translated: string[] = [];
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const beforeNumber = /^\d+$/.test(rest[0] ?? "");
    if (word === "-j" && beforeNumber) rest.shift();
    const spelling = /^(-.|\+RTS$)/.test(word) ? respell(word, beforeNumber) : [word];
    translated.push(...(spelling ?? [word, ...rest.splice(0, check(word, flags) ? 1 : 0)]));
  }
  return translated;
}
