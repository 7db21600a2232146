#![allow(clippy::disallowed_types, reason = "a thread gives a test a small stack")]

use gic_wasm_link::{Error, Input, Options, TailCalls, split};

fn with_inputs<T>(sources: &[(&str, &str)], action: impl FnOnce(&[Input]) -> T) -> T {
    let binaries: Vec<_> = sources.iter().map(|(_, text)| wat::parse_str(text).unwrap()).collect();
    action(&sources.iter().zip(&binaries).map(|((name, _), bytes)| Input { name, bytes }).collect::<Vec<_>>())
}

fn merge(sources: &[(&str, &str)], names: bool) -> Result<Vec<u8>, Error> {
    with_inputs(sources, |inputs| {
        gic_wasm_link::merge(inputs, &Options { exports: &[("runtime", "_start")], names })
    })
}

/// The text of a module, on one line.
fn text(bytes: &[u8]) -> String {
    wasmprinter::print_bytes(bytes).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

const PROGRAM: &[(&str, &str)] = &[
    (
        "dispatcher",
        r#"(import "Main" "step" (func $step (param i32) (result i32 i64)))
           (import "runtime" "memory" (memory 0))
           (global (export "tag") i32 (i32.const 40))
           (data (i32.const 200000) "static")
           (func $resume (export "resume") (param i32) (result i32 i64) (return_call $step (local.get 0)))"#,
    ),
    (
        "Main",
        r#"(import "dispatcher" "tag" (global $tag i32))
           (import "dispatcher" "absent" (func $absent))
           (import "dispatcher" "absent tag" (global i32))
           (import "runtime" "hp" (global $hp (mut i32)))
           (import "runtime" "memory" (memory 0))
           (func $dead (export "dead") (call $absent))
           (func $step (export "step") (param i32) (result i32 i64) (local f64 f64)
             (global.set $hp (i32.add (global.get $tag) (i32.const 2)))
             local.get 0
             (@metadata.code.branch_hint "\00")
             if (memory.fill (i32.const 1) (i32.const 2) (i32.const 3)) end
             (global.get $hp) (i64.trunc_sat_f64_s (local.get 2)))"#,
    ),
    (
        "runtime",
        r#"(import "wasi_snapshot_preview1" "fd_close" (func (param i32) (result i32)))
           (import "wasi_snapshot_preview1" "proc_exit" (func $exit (param i32)))
           (import "dispatcher" "resume" (func $resume (param i32) (result i32 i64)))
           (memory (export "memory") 1)
           (global (export "hp") (mut i32) (i32.const 7))
           (func $start (export "_start") (call $resume (i32.const 0)) drop (call $exit))"#,
    ),
];

#[test]
fn cyclic_imports_become_one_module_without_dead_code() {
    let merged = merge(PROGRAM, true).unwrap();
    assert_eq!(merged, merge(PROGRAM, true).unwrap());
    let text = text(&merged);
    for present in [
        "i32.const 42 global.set 0",
        "return_call $step",
        "(memory (;0;) 4)",
        "(i32.const 200000) \"static\"",
        "\"proc_exit\"",
        "(local f64) ",
        "local.get 0 (@metadata.code.branch_hint \"\\00\") if",
    ] {
        assert!(text.contains(present), "{present} is not in {text}");
    }
    for absent in ["$dead", "fd_close", "\"hp\"", "\"dispatcher\""] {
        assert!(!text.contains(absent), "{absent} is in {text}");
    }
}

#[test]
fn names_are_optional() {
    assert!(!text(&merge(PROGRAM, false).unwrap()).contains("$step"));
}

#[test]
fn faults_name_their_modules() {
    let runtime = ("runtime", r#"(import "A" "f" (func $f)) (memory 1) (func (export "_start") (call $f))"#);
    let cases: &[(&[(&str, &str)], &str)] = &[
        (&[], "`runtime` needs `f` from `A`, but that module is missing"),
        (&[("A", "(module)")], "`runtime` needs `f` from `A`, which does not export it"),
        (&[("A", r#"(func (export "f") (param i64))"#)], "to be (func), but it is (func (param i64))"),
        (&[("A", r#"(global (export "f") i32 (i32.const 0))"#)], "to be (func), but it is (global i32)"),
        (&[("A", "(module)"), ("A", "(module)")], "two modules are named `A`"),
        (&[("A", r#"(func (export "f")) (memory 1)"#)], "cannot link `A`: it defines a second memory"),
        (&[("A", r#"(func (export "f") (import "A" "f"))"#)], "an import is defined only as itself"),
        (&[("A", r#"(func (export "f") (call 9))"#)], "cannot link `A`: an index is out of range"),
        (&[("A", r#"(func (export "f")) (table 1 funcref) (table 1 funcref)"#)], "it has several tables"),
        (&[("A", r#"(func (export "f") (i32.const 1))"#)], "the linked program is invalid"),
    ];
    for (others, complaint) in cases {
        let message = merge(&[&[runtime], *others].concat(), false).unwrap_err().to_string();
        assert!(message.contains(complaint), "{message}");
    }
}

#[test]
fn a_damaged_input_never_panics() {
    with_inputs(PROGRAM, |inputs| {
        let options = Options { exports: &[("runtime", "_start")], names: true };
        let mut refused = 0;
        for position in 0..inputs[1].bytes.len() {
            for change in [1, 0x40, 0x80] {
                let mut bytes = inputs[1].bytes.to_vec();
                bytes[position] ^= change;
                let damaged = [inputs[0], Input { name: "Main", bytes: &bytes }, inputs[2]];
                refused += usize::from(gic_wasm_link::merge(&damaged, &options).is_err());
            }
        }
        assert!(refused > inputs[1].bytes.len());
    });
}

#[test]
fn a_huge_deeply_nested_function_needs_little_stack() {
    const DEPTH: u32 = 20_000;
    let body =
        "block ".repeat(DEPTH as usize) + &"local.get 0 br_if 0 local.get 0 drop end ".repeat(DEPTH as usize);
    let bytes = wat::parse_str(format!(r#"(func (export "_start") (local i32) {body})"#)).unwrap();
    let link = move || {
        let options = Options { exports: &[("runtime", "_start")], names: false };
        gic_wasm_link::merge(&[Input { name: "runtime", bytes: &bytes }], &options).unwrap().len()
    };
    let size = std::thread::Builder::new().stack_size(256 << 10).spawn(link).unwrap().join().unwrap();
    assert!(size > 10 * DEPTH as usize);
}

#[test]
fn a_split_program_keeps_its_modules_and_forwards_what_comes_later() {
    with_inputs(PROGRAM, |inputs| {
        let files = split::files(inputs, TailCalls::Used).unwrap();
        let file = |name: &str| &files.iter().find(|(own, _)| own == name).unwrap().1;
        let manifest = split::Manifest::parse(file(split::MANIFEST_FILE)).unwrap();
        let order: Vec<_> = manifest.modules.iter().map(|module| &*module.name).collect();
        assert_eq!(order, ["runtime", "Main", "dispatcher"]);
        assert_eq!(file(&manifest.modules[1].file), inputs[1].bytes);
        assert_eq!(manifest.memory_pages, 4);
        assert_eq!(manifest.forwarded, [("dispatcher".to_owned(), "resume".to_owned())]);
        let forwarder = text(file(&manifest.forwarder));
        for present in
            ["i32.const 40", "return_call_indirect", "\"dispatcher absent\"", "\"dispatcher absent tag\""]
        {
            assert!(forwarder.contains(present), "{present} is not in {forwarder}");
        }
        assert!(matches!(split::files(&inputs[1..], TailCalls::Used), Err(Error::MissingModule(_))));
    });
}

#[test]
fn a_manifest_names_no_file_outside_its_folder() {
    let manifest = br#"{"version":1,"memoryPages":1,"forwarder":"f","forwarded":[],"modules":[{"name":"A","file":"../a"}]}"#;
    assert_eq!(split::Manifest::parse(manifest).unwrap_err(), "`../a` is not a plain file name");
}
