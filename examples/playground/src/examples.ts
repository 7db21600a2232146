/** The programs to start from, by the fragments of their addresses. */

import hello from "../../hello.hs?raw";
import huffman from "../../huffman.hs?raw";
import streams from "../../streams.hs?raw";
import sudoku from "../../sudoku.hs?raw";
import typedStack from "../../typed-stack.hs?raw";
import words from "../../word-count.stdin?raw";
import chart from "../../word-count/Chart.hs?raw";
import wordCount from "../../word-count/Main.hs?raw";
import type { Program, SourceFile } from "./program.js";

const ENDLESS = `-- | Prints each number whose Collatz sequence is longer than all before it, until you press Stop.
module Main (main) where

steps :: Int -> Int
steps = length . takeWhile (/= 1) . iterate (\\n -> if even n then n \`div\` 2 else 3 * n + 1)

records :: Int -> [Int] -> [Int]
records best candidates = case dropWhile ((<= best) . steps) candidates of
  [] -> []
  n : rest -> n : records (steps n) rest

main :: IO ()
main = mapM_ (\\n -> putStrLn (show n ++ " takes " ++ show (steps n) ++ " steps")) (records 0 [1 ..])
`;

function program(text: string, others: SourceFile[] = [], stdin = ""): Program {
  return { files: [{ name: "Main.hs", text }, ...others], stdin, args: "", optimize: 1 };
}

/** The user's own program has no fragment, and starts as this. */
export const FIRST_PROGRAM = program(hello);

export const EXAMPLES = new Map<string, { title: string; program: Program }>([
  ["example=streams", { title: "Endless lists", program: program(streams) }],
  [
    "example=word-count",
    { title: "Word count (two files)", program: program(wordCount, [{ name: "Chart.hs", text: chart }], words) },
  ],
  ["example=huffman", { title: "Huffman codes", program: program(huffman) }],
  ["example=sudoku", { title: "Sudoku", program: program(sudoku) }],
  ["example=typed-stack", { title: "A typed stack machine", program: program(typedStack) }],
  ["example=collatz", { title: "Collatz records (never ends)", program: program(ENDLESS) }],
]);
