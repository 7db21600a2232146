//! The built-in CPP.

use crate::{complaints, prepared};

const PRAGMA: &str = "{-# LANGUAGE CPP #-}\n";

fn expanded(text: &str) -> String {
    prepared("Main.hs", format!("{PRAGMA}{text}").as_bytes()).unwrap().file.text.replacen(PRAGMA, "", 1)
}

#[test]
fn macros_expand_and_lines_stay() {
    for (text, result) in [
        ("#define A 1 /* one */\nA \"A\" 'A' AB '\"' A", "\n1 \"A\" 'A' AB '\"' 1"),
        ("#define F(a, b) b \\\n a\nF((1,2),\n\",\") x\ny", "\n\n \",\"  (1,2) x\n\ny"),
        ("#define A A B\n#define B A\nA", "\n\nA A"),
        ("#define F(x) [x]\n#define G F\nG(F(1)) F", "\n\n[[1]] F"),
        ("#define F() 1\n#define S(x) \"x\"\nF() S(a)", "\n\n1 \"a\""),
        ("#define A\n#undef A\nA __LINE__ __FILE__", "\n\nA 4 \"Main.hs\""),
        ("a /* b\nc */ d\ne", "a  d\n\ne"),
        ("#include \"one.h\"\n#include <MachDeps.h>\nONE", "\ra = 1\rb = 2\r\n\n1"),
        (
            "#if 0\n#if (\n#else\na\n#endif\n#elif 1\nb\n#elif 1\nc\n#else\nd\n#endif",
            "\n\n\n\n\n\nb\n\n\n\n\n",
        ),
    ] {
        assert_eq!(expanded(text), result, "{text}");
    }
}

#[test]
fn conditions_follow_c() {
    for (condition, holds) in [
        ("1 + 2 * 3 == 7 && 8 - 2 - 1 == 5", true),
        ("0x10 == 020 && 1L << 4 == 16 && 'a' == 97", true),
        ("!defined(__GLASGOW_HASKELL__) || defined NOTHING || NOTHING", false),
        ("0 && 1 / 0", false),
        ("(1 ? 0 : 1) | ~-1", false),
        ("__GLASGOW_HASKELL__ == 900 /* comment */", true),
        ("MIN_VERSION_base(4,15,0) && !MIN_VERSION_base(4,16,0)", true),
        ("MIN_VERSION_GLASGOW_HASKELL(8,10,1,0) && !MIN_VERSION_GLASGOW_HASKELL(9,2,1,0)", true),
    ] {
        assert_eq!(expanded(&format!("#if {condition}\nyes\n#endif")).contains("yes"), holds, "{condition}");
    }
}

#[test]
fn errors() {
    let programs = [
        "#if 1",
        "#endif",
        "#if 1\n#else\n#elif 1\n#endif",
        "#if 1 +\n#endif",
        "#if 1 / 0\n#endif",
        "#if MIN_VERSION_text(1,0,0)\n#endif",
        "#error too old",
        "#include \"absent.h\"",
        "#include \"folder/outer.h\"",
        "#include \"cycle.h\"",
        "#define F(a) a\nF(1, 2)",
        "#define F(a) a\nF(1",
        "a /* b",
        "#define F(a) a a a a a a a a a a a a a a a a\nF(F(F(F(F(F(F(F(abcdefghijklmnopqrstuvwxyz))))))))",
    ]
    .map(|text| format!("{PRAGMA}{text}"));
    insta::assert_snapshot!(complaints(&programs.each_ref().map(String::as_str)));
}
