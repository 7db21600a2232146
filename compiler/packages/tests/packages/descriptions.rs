//! The syntax of `.cabal` files.

use crate::world::{World, assert_has};
use gic_packages::{Platform, VersionRange};

const PLAIN: &str = "cabal-version: 2.2\nname: app\nversion: 1.0\nflag fast\n  default: False\nlibrary\n  \
    exposed-modules:\n    A\n    -- Unready\n\n    B.C\n  build-depends: base >=4 && <5\n               \
        , containers\n  \
    if flag(fast)\n    cpp-options: -DSPEED=2\n  else\n    cpp-options: -DSPEED=1\n";

fn saved(bytes: impl Into<Vec<u8>>) -> World {
    World::empty().file("app.cabal", bytes).touch("A.hs B/C.hs Main.hs")
}

fn own_macros(world: &World) -> Vec<String> {
    let macros = world.component().options.macros;
    macros.into_iter().skip_while(|it| !it.starts_with("CURRENT_COMPONENT_ID")).skip(1).collect()
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let utf16 = [0xFF, 0xFE].into_iter().chain(PLAIN.encode_utf16().flat_map(u16::to_le_bytes));
    let braces = "cabal-version: 2.2\nname: app\nversion: 1.0\nflag fast { default: False }\nlibrary\n{\n\
        exposed-modules: {\nA,\nB.C }\nbuild-depends: base ==4.*, containers -any\n\
        if flag(fast) { cpp-options: -DSPEED=2 } else {\n cpp-options: -DSPEED=1\n}\n}";
    let cased = PLAIN
        .replace("library", "LIBRARY -- the only one")
        .replace("name", "Name ")
        .replace("flag fast", "Flag FAST");
    let variants: [Vec<u8>; 10] = [
        PLAIN.into(),
        PLAIN.replace('\n', "\r\n").into(),
        PLAIN.replace('\n', "\r").into(),
        format!("\u{feff}{PLAIN}").into(),
        PLAIN.replace("  ", "\t").into(),
        PLAIN.replace("  ", "\u{a0} ").trim_end().into(),
        cased.replace("False", "false").into(),
        [b"-- Andr\xe9\n", PLAIN.as_bytes()].concat(),
        utf16.collect(),
        braces.into(),
    ];
    for bytes in variants {
        let world = saved(bytes);
        let component = world.component();
        assert_eq!(component.exports.keys().collect::<Vec<_>>(), ["A", "B.C"]);
        assert!(component.imports.contains_key("Data.Map"));
        assert_eq!(own_macros(&world), ["SPEED 1"]);
        assert!(world.project().unwrap().warnings.is_empty());
    }
}

#[test]
fn a_file_without_sections_has_a_library_and_executables() {
    let old = "Name: app\nVersion: 1.0-beta\nBuild-Depends: base\nExposed-Modules: A\nExtensions: CPP\n\n\
        Executable: tool\nMain-Is: Main.hs\nOther-Modules: B.C\n";
    let plan = saved(old).plan();
    let [library, program] = [0, 1].map(|position| &plan[plan.roots[position]]);
    assert_eq!(library.options.extensions, ["Haskell98", "CPP"]);
    assert_eq!((&*program.unit(), &*program.modules[0].name), ("app-1.0:exe:tool", "B.C"));
    assert!(program.imports.contains_key("Prelude"));
}

#[test]
fn ranges_have_cabals_meaning() {
    for (written, meaning) in [
        ("^>=1.2.3", ">=1.2.3 && <1.3"),
        ("^>= 1", ">=1 && <1.1"),
        ("==1.9.*", ">=1.9 && <1.10"),
        ("== { 1.0, 2 }", "==1.0 || ==2"),
        ("^>={1.0,1.1}", ">=1.0 && <1.2"),
        (">1 && <2 || >=3&&<=4", ">1 && <2 || >=3 && <=4"),
        (">1 && (<2 || >=3)", ">1 && <2 || >=3"),
        ("-any", ">=0"),
        ("-none", "<0"),
    ] {
        assert_eq!(written.parse::<VersionRange>().unwrap().to_string(), meaning);
    }
    let holds = |range: &str, version: &str| {
        range.parse::<VersionRange>().unwrap().contains(&version.parse().unwrap())
    };
    assert!(holds(">1.2", "1.2.0") && holds(">0.2.9", "0.2.10") && !holds("==1.2", "1.2.0"));
}

#[test]
fn conditions_know_the_compiler_and_the_target() {
    let holds = |condition: &str, platform| {
        let body = format!("flag on\nlibrary\n  if {condition}\n    cpp-options: -DYES");
        !own_macros(&World { platform, ..World::new(&body) }).is_empty()
    };
    for condition in [
        "impl(ghc)",
        "impl(GHC >= 9.6.6 && < 9.7)",
        "impl(ghc==9.6.*)",
        "os(WASI)&&arch(wasm32)",
        "!false",
        "true || false && false",
        "flag(On)",
    ] {
        assert!(holds(condition, Platform::wasm()), "{condition}");
    }
    for condition in [
        "impl(ghcjs)",
        "impl(ghc < 9.6)",
        "impl(mhs >= 0)",
        "os(windows)",
        "!(true || false)",
        "!true && false",
    ] {
        assert!(!holds(condition, Platform::wasm()), "{condition}");
    }
    assert!(holds("!arch(wasm32) && !os(wasi)", Platform::native()));
}

#[test]
fn common_stanzas_come_first_and_conditionals_last() {
    let body = "common a\n  cpp-options: -DA\n  if true\n    cpp-options: -DB\ncommon b\n  import: a\n  \
        cpp-options: -DC\n\
        common c\n  cpp-options: -DD\nlibrary\n  import: b\n  if false\n    cpp-options: -DNO\n  \
        elif true\n    import: c\n  \
        else\n    cpp-options: -DNEVER\n  cpp-options: -DE";
    assert_eq!(own_macros(&World::new(body)), ["A 1", "C 1", "E 1", "B 1", "D 1"]);
}

#[test]
fn a_broken_file_gets_an_error_at_its_place() {
    for (body, expected) in [
        ("library\n  build-depends: base\n    containers", "6:5: expected `,`, but found `containers`"),
        ("library\n  build-depends: base => 4", "5:23: expected `==`"),
        ("library\n  build-depends: base >= 4.x", "5:26: expected a version"),
        ("library\n  build-depends: base -- why", "a comment needs a line of its own"),
        ("library\n  exposed-modules: data.list", "5:20: expected a module's name"),
        ("library\n  if flag(absent)\n    buildable: False", "5:11: there is no flag `absent`"),
        ("library\n  if os(linux\n    buildable: False", "5:14: expected `)`"),
        ("library\n  import: absent", "5:11: there is no common stanza `absent`"),
        ("library\n  buildable: maybe", "5:14: expected `True` or `False`"),
        ("library\n  ghc-options: \"-Wall", "5:16: this string is not closed"),
        ("library {\n  buildable: True", "4:9: this `{` is not closed"),
        ("library\n}", "5:1: this `}` closes nothing"),
        ("library\nlibrary", "5:1: the package has `lib:app` twice"),
        ("executable\n  main-is: Main.hs", "4:1: this `executable` needs a name"),
        ("executable ../up\n  main-is: Main.hs", "4:12: expected a name"),
        ("executable app\n  build-depends: base", "4:1: `exe:app` of `app-1.0` has no `main-is`"),
        ("library\n  build depends: base", "5:16: a section's heading cannot have a `:`"),
        ("library\n  build-depends: base\n  , containers", "6:3: expected the name of a field"),
        ("synopsis: \0", "4:11: the control character 0x00"),
        ("cabal-version: 3.14", "4:16: gic cannot read the format"),
    ] {
        assert_has(&World::new(body).error(), expected);
    }
    assert_has(&saved("name: app\n").error(), "/project/app.cabal:1:1: the package has no `version` field");
}

#[test]
fn what_cabal_ignores_gets_a_warning() {
    let text = "cabal-version: 2.0\nname: app\nversion: 1\ncolour: red\nx-mine: 1\nlibrary\n  \
        exposed-module: A\n  \
        if false\n    buildable: False\n  elif true\n    buildable: False\n";
    let world = saved(text);
    let lines: Vec<_> = world.project().unwrap().warnings.iter().map(ToString::to_string).collect();
    assert_eq!(lines.len(), 3);
    ["4:1: `colour` is ignored", "7:3: `exposed-module` is ignored", "10:3: `elif` is ignored"]
        .iter()
        .for_each(|it| assert_has(&lines.join("\n"), it));
    assert!(world.component().exports.is_empty());
}

#[test]
fn nesting_and_growth_are_bounded() {
    let doubling: String = (0..60).map(|n| format!("common c{}\n  import: c{n}, c{n}\n", n + 1)).collect();
    for (body, expected) in [
        (format!("library\n  build-depends: base {}", "(".repeat(100_000)), "nested over 64 deep"),
        (format!("library\n  if {}true", "!".repeat(100_000)), "nested over 64 deep"),
        (format!("library {}", "{ if true ".repeat(100_000)), "nested over 64 deep"),
        (format!("library\n  if true\n{}", "  elif true\n".repeat(1000)), "too deep"),
        (format!("common c0\n  buildable: True\n{doubling}"), "too large"),
    ] {
        assert_has(&World::new(&body).error(), expected);
    }
}
