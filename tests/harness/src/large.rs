//! Programs that are large in one way, as generated code is.

/// A kind of program, which can be made in any size.
pub struct Large {
    pub name: &'static str,
    /// The size that gic is meant to handle with ease.
    pub size: usize,
    /// With `@` where the repeated part goes, and `#` for what follows a `#` in it. Each program prints one number.
    template: &'static str,
    /// The repeated part, for each number from 1 to the size.
    part: fn(usize) -> String,
    result: fn(usize) -> usize,
}

const fn triangle(n: usize) -> usize {
    n * (n + 1) / 2
}

/// It is 0, but the optimizer cannot know.
const ZERO: &str = "{-# NOINLINE zero #-}\nzero :: Int\nzero = length (words \"\")\n";

pub static LARGE_PROGRAMS: [Large; 14] = [
    Large {
        name: "List of numbers",
        size: 50_000,
        template: "xs :: [Int]\nxs = [0@]\nmain = print (sum xs)\n",
        part: |n| format!(",\n  {n}"),
        result: triangle,
    },
    Large {
        name: "List of pairs with strings",
        size: 50_000,
        template: "xs :: [(Int, String)]\nxs = [(0, \"\")@]\nmain = print (sum [n + read s | (n, 's' : s) <- xs])\n",
        part: |n| format!(",\n  ({n}, \"s{n}\")"),
        result: |n| 2 * triangle(n),
    },
    Large {
        name: "`do` block in `IO`",
        size: 20_000,
        template: "import Data.IORef\nmain = do\n  r <- newIORef zero\n@  readIORef r >>= print\n",
        part: |n| match n % 4 {
            1 => format!("  x{n} <- readIORef r\n"),
            2 => format!("  let x{n} = x{} + 3\n", n - 1),
            3 => format!("  writeIORef r $! x{}\n", n - 1),
            _ => "  modifyIORef' r (+ 1)\n".to_owned(),
        },
        result: |n| n,
    },
    Large {
        name: "`do` block in `Maybe`",
        size: 20_000,
        template: "next :: Int -> Maybe Int\nnext n = if n < 0 then Nothing else Just (n + 1)\n\
                   main = mapM_ print $ do\n  x <- Just zero\n@  return x\n",
        part: |_| "  x <- next x\n".to_owned(),
        result: |n| n,
    },
    Large {
        name: "Chain of `+`",
        size: 10_000,
        template: "main = print (zero@)\n",
        part: |n| format!("\n  + {n}"),
        result: triangle,
    },
    Large {
        name: "Chain of `++`",
        size: 10_000,
        template: "main = print (length (\"\"@))\n",
        part: |n| if n % 2 == 0 { "\n  ++ show zero" } else { "\n  ++ \"a\"" }.to_owned(),
        result: |n| n,
    },
    Large {
        name: "Constructors",
        size: 1_000,
        template: "data T = C0@ deriving (Eq, Ord, Show, Read, Enum, Bounded)\n\
                   main = print (sum [fromEnum c | c <- [minBound :: T ..], read (show c) == c, c > C0])\n",
        part: |n| format!("\n  | C{n}"),
        result: triangle,
    },
    Large {
        name: "Constructors with fields",
        size: 1_000,
        template: "data T = C0@ deriving (Eq, Ord, Show)\nxs = [C0#]\n\
                   main = print (sum [read (words (show y) !! 1) | (x, y) <- zip xs (tail xs), x < y, y <= y, y == y] :: Int)\n",
        part: |n| format!("\n  | C{n} Int Bool#, C{n} {n} True"),
        result: triangle,
    },
    Large {
        name: "Clauses for numbers",
        size: 10_000,
        template: "f :: Int -> Int -> Int\n@f _ sum = sum\nmain = print (f (zero + 1) 0)\n",
        part: |n| format!("f {n} sum = f {} $! sum + {n}\n", n + 1),
        result: triangle,
    },
    Large {
        name: "Definitions that call each other",
        size: 10_000,
        template: "main = print (f0 zero)\n@ x = x\n",
        part: |n| format!("{} x = if x < 0 then 0 else 1 + f{n} x\nf{n}", if n == 1 { "f0" } else { "" }),
        result: |n| n,
    },
    Large {
        name: "Local definitions",
        size: 10_000,
        template: "main = print x0\n where\n  x0@ = zero\n",
        part: |n| format!(" = x{n} + {n}\n  x{n}"),
        result: triangle,
    },
    Large {
        name: "Variables that are all live at once",
        size: 10_000,
        template: "main = do\n@  print (x0#)\n where x0 = zero\n",
        part: |n| format!("  x{n} <- return $! length (show zero) * {n}\n# + x{n}"),
        result: triangle,
    },
    Large {
        name: "Fields of a record",
        size: 1_000,
        template: "data R = R {x0 :: Bool@} deriving (Eq, Ord, Show)\nr = R True#\n\
                   main = print (length [() | r == r, r {x0 = False} < r, '=' <- show r] - 1)\n",
        part: |n| format!(", x{n} :: Int# (zero + {n})"),
        result: |n| n,
    },
    Large {
        name: "Guards",
        size: 10_000,
        template: "f :: Int -> Int\nf x\n@  | otherwise = 0\nmain = print (sum (takeWhile (> 0) (map f [zero, 4 ..])))\n",
        part: |n| format!("  | x < {n} = {n}\n"),
        result: |n| 4 * triangle(n / 4 - 1) + n / 4,
    },
];

impl Large {
    /// `size` must be a multiple of 4.
    pub fn source(&self, size: usize) -> String {
        let parts: Vec<String> = (1..=size).map(self.part).collect();
        let (first, second): (String, String) =
            parts.iter().map(|it| it.split_once('#').unwrap_or((it, ""))).unzip();
        self.template.replace('@', &first).replace('#', &second) + ZERO
    }

    pub fn output(&self, size: usize) -> String {
        format!("{}\n", (self.result)(size))
    }
}
