//! Sources as people save them, and names and strings that mean something in generated code.

use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::execute;

on_both_targets!(the_form_of_a_file_does_not_change_the_program, any_name_or_string_is_safe);

const CLEAN: &str =
    "main = do\n        let text = \"caf\u{e9} \\\n                \\😀\"\n        putStrLn text\n";

fn the_form_of_a_file_does_not_change_the_program(sandbox: &Sandbox) {
    sandbox.write("Main.hs", CLEAN);
    sandbox.build("").succeeded();
    assert_eq!(sandbox.output(), "café 😀\n");
    let clean = sandbox.read(sandbox.program());
    let windows = format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n"));
    let variants: [Vec<u8>; 8] = [
        windows.clone().into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.replace("        ", "\t").into(),
        CLEAN.replacen("        ", "\t", 1).into(),
        CLEAN.trim_end().into(),
        format!("#!/usr/bin/env -S gic run\n{CLEAN}").into(),
        [b"-- caf\xE9\n{- \xFF -}\n", CLEAN.as_bytes()].concat(),
    ];
    for variant in variants {
        sandbox.write("Main.hs", &variant);
        sandbox.build("").succeeded();
        assert!(sandbox.read(sandbox.program()) == clean, "{}", variant.escape_ascii());
    }
}

#[test]
fn a_damaged_file_gets_a_message_that_names_the_cause() {
    let sandbox = Sandbox::wasm();
    sandbox.write("Shapes.hs", "module Shape where\n");
    let files: [(&[u8], &[&str]); 5] = [
        (b"main = putStrLn \"caf\xE9\"\n", &["Main.hs:1:21", "0xE9 is not valid UTF-8"]),
        ("main = putStrLn “hi”\n".as_bytes(), &["Main.hs:1:17", "typographic"]),
        ("main = putChar ‘c’\n".as_bytes(), &["Main.hs:1:16", "typographic"]),
        (b"import Shapes\nmain = return ()\n", &["Shapes.hs:1:8", "imported as `Shapes`", "module `Shape`"]),
        (b"\x7FELF\x02\x01\x01\0\0\0", &["Main.hs:1:1"]),
    ];
    for (bytes, phrases) in files {
        sandbox.write("Main.hs", bytes);
        sandbox.bare("check Main.hs").failed(1, phrases);
    }
}

/// Keywords of C and names of its library, those of the runtime, and pairs that a careless escape would merge.
const NAMES: [&str; 22] = [
    "int",
    "goto",
    "register",
    "hp",
    "malloc",
    "gic_resume",
    "_start",
    "memory",
    "force",
    "apply1",
    "a'",
    "a_",
    "az",
    "azu",
    "az39z",
    "π",
    "名前",
    "(*/)",
    "(/*)",
    "(??/)",
    "(\\\\)",
    "(%.$)",
];

fn any_name_or_string_is_safe(sandbox: &Sandbox) {
    let text = r#""*/ /* // ??/ \\ \" \0 \n %s%n ${x} `y` </script> \x2028 \xD800 \1114111""#;
    let modules = ["Runtime", "Dispatcher", "A_B", "A.B", "AzuB", "Été'"];
    let mut main =
        format!("main = do\n  print (map fromEnum {text} == map fromEnum (read {text:?} :: String))\n");
    for (number, module) in modules.into_iter().enumerate() {
        let names = &NAMES[..if number == 0 { NAMES.len() } else { 2 }];
        let define = |(at, name)| {
            format!("{{-# NOINLINE {name} #-}}\n{name} :: Int -> Int\n{name} n = n * {at} + {number}\n")
        };
        let definitions: String = names.iter().enumerate().map(define).collect();
        let all = format!("all' = sum (map ($ 2) [{}])\n", names.join(", "));
        let source = format!("module {module} where\n{definitions}{all}");
        sandbox.write(&format!("{}.hs", module.replace('.', "/")), source);
        main = format!("import qualified {module}\n{main}  print {module}.all'\n");
    }
    sandbox.write("Main.hs", main);
    let expected = "True\n462\n4\n6\n8\n10\n12\n";
    for flags in ["-g -O1", "-g -O2"] {
        sandbox.build(flags).succeeded();
        assert_eq!(sandbox.output(), expected, "{flags}");
    }
    if sandbox.is_wasm() {
        let name = "it's \"a\" ${b} `c` #1%20?";
        execute(sandbox.command(GIC).args(["Main.hs", "--js", "-o", &format!("{name}.wasm")]), b"")
            .succeeded();
        sandbox.write("package.json", r#"{"type": "module"}"#);
        let ran = execute(sandbox.command("node").arg(format!("{name}.js")), b"");
        assert_eq!(ran.succeeded().text(), expected);
    }
}
