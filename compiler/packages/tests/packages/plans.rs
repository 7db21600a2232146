//! What a plan says of each component: its files, options and visible modules.

use crate::world::{World, assert_has, needs};
use gic_packages::{Home, Platform, Source};
use std::path::PathBuf;

/// With the releases `a` and `b`, which both have a module `Same`.
fn with_libraries(body: &str) -> World {
    World::new(body)
        .release(
            "a-1",
            "library\n  exposed-modules: A, Same\n  other-modules: Hidden\nlibrary open\n  \
        visibility: public\nlibrary closed",
        )
        .release(
            "b-1",
            "library\n  exposed-modules: Same\n  build-depends: a, containers\n  \
        reexported-modules: A, Data.Map as Map",
        )
        .touch(
            "/repository/a-1/A.hs /repository/a-1/Same.hs /repository/a-1/Hidden.hs /repository/b-1/Same.hs",
        )
}

fn imports(world: &World) -> String {
    let plan = world.plan();
    let mut all: Vec<_> = (plan.components.last().unwrap().imports.iter())
        .flat_map(|(name, imports)| imports.iter().map(move |import| (name, import)))
        .map(|(name, import)| match import.home {
            Home::Bundled => format!("{name}={}", import.module),
            Home::Component(id) => format!("{name}={}:{}", plan[id].package.name, import.module),
        })
        .collect();
    all.sort();
    all.join(" ")
}

#[test]
fn a_component_sees_what_its_own_dependencies_give() {
    assert_eq!(imports(&with_libraries(&needs("b"))), "A=a:A Map=Data.Map Same=b:Same");
    assert_eq!(imports(&with_libraries(&needs("a, b"))), "A=a:A Map=Data.Map Same=a:Same Same=b:Same");
    let mixed = with_libraries(&needs("a, b\n  mixins: a (Same as Other), b hiding (A, Map)"));
    assert_eq!(imports(&mixed), "Other=a:Same Same=b:Same");
    assert_has(&with_libraries(&needs("a\n  mixins: a (Hidden)")).error(), "`a` has no module `Hidden`");
}

#[test]
fn a_re_export_must_mean_one_module() {
    let reexporting = |item: &str| with_libraries(&needs(&format!("a, b\n  reexported-modules: {item}")));
    assert_eq!(reexporting("b:Same as Mine, b:A").component().exports["Mine"].module, "Same");
    assert_has(&reexporting("Same").error(), "6:23: `app-1.0` cannot re-export `Same`: several");
    assert_has(&reexporting("Hidden").error(), "no dependency has it");
}

#[test]
fn sub_libraries_are_private_unless_they_say_otherwise() {
    assert_eq!(with_libraries(&needs("a:{a, open}")).chosen(), "a-1 a-1:lib:open");
    assert_has(&with_libraries(&needs("a:closed")).error(), "`lib:closed` of `a-1` is private");
    // Before the format 3.4, a sub-library hides a package of its name.
    assert_eq!(with_libraries(&format!("{}library a", needs("a"))).chosen(), "");
    assert_eq!(with_libraries(&format!("cabal-version: 3.4\n{}library a", needs("a"))).chosen(), "a-1");
}

#[test]
fn a_cycle_is_refused() {
    assert_has(&World::new(&needs("app")).error(), "5:18: `app-1.0` depends on itself");
    assert_has(
        &World::new(&needs("a")).release("a-1", &needs("app")).error(),
        "the cycle has `app-1.0`, `a-1`",
    );
}

#[test]
fn options_are_sorted_by_meaning() {
    let body = "executable app\n  main-is: Start.hs\n  hs-source-dirs: ./app/, src\n  \
        default-extensions: CPP\n  \
        ghc-options: -O2 -XGADTs -Wall -main-is Start.run -F -pgmF gen -optF -v \"-with-rtsopts=-A8m -K1m\" -optP-DC=3\n  \
        default-language: Haskell2010\n  include-dirs: include\n  cpp-options: -DA -DB=\"b\" -UA -Imore\n  \
        build-depends: a";
    let component = with_libraries(body).touch("src/Start.hs").component();
    let (options, main) = (component.options, component.main.unwrap());
    assert_eq!((&*main.name, &*component.main_function), ("Start", "run"));
    assert_eq!(main.source, Source::Haskell("/project/src/Start.hs".into()));
    assert_eq!(options.extensions, ["Haskell2010", "CPP", "GADTs"]);
    assert_eq!(options.include_folders, ["/project/include", "/project/more"].map(PathBuf::from));
    assert_eq!(
        (options.optimization, options.preprocessor),
        (Some(2), Some(("gen".into(), vec!["-v".into()])))
    );
    assert_eq!(options.ghc_options, ["-Wall", "-with-rtsopts=-A8m -K1m"]);
    let macros = options.macros.join("\n");
    ["__GLASGOW_HASKELL__ 906", "wasm32_HOST_ARCH 1", "VERSION_a \"1\"", "MIN_VERSION_app(a,b,c)"]
        .iter()
        .for_each(|it| assert_has(&macros, it));
    assert!(macros.ends_with("exe:app\"\nB \"b\"\nC 3") && !macros.contains("VERSION_base"), "{macros}");
}

#[test]
fn an_address_is_narrower_than_an_int_on_wasm() {
    let header = Platform::wasm().header("MachDeps.h").unwrap();
    ["WORD_SIZE_IN_BITS 64\n", "SIZEOF_HSINT 8\n", "SIZEOF_HSPTR 4\n"]
        .iter()
        .for_each(|it| assert_has(&header, it));
}

#[test]
fn modules_come_from_files_tools_and_cabal() {
    let body = "library\n  exposed-modules: Plain Lexer Paths_app\n  \
        build-tool-depends: alex:alex >=3, alex:alex <4";
    let component = World::new(body).touch("Plain.lhs Lexer.hs Lexer.x").component();
    let sources: Vec<_> = component.modules.iter().map(|module| &module.source).collect();
    let [Source::Haskell(_), Source::Preprocessed { tool, arguments, .. }, Source::Generated(text)] =
        sources[..]
    else {
        panic!()
    };
    assert_eq!((tool.range.to_string(), &*arguments[0]), (">=3 && <4".into(), "-g"));
    assert_has(text, "makeVersion [1, 0]");
    assert_has(&World::new(body).error(), "5:20: cannot find the module `Plain` of `app-1.0`");
}

#[test]
fn what_gic_cannot_build_is_refused_by_name() {
    for (body, expected) in [
        ("build-type: Custom\nlibrary", "4:13: gic cannot build `a-1`, which needs a custom `Setup.hs`"),
        ("custom-setup\n  setup-depends: base\nlibrary", "a custom `Setup.hs`"),
        ("build-type: Configure\nlibrary", "a `configure` script"),
        ("library\n  other-modules: Low", "needs hsc2hs, for `Low.hsc`"),
        (
            "library\n  extra-libraries: m z",
            "5:22: gic cannot build `a-1`, which needs the system library `z`",
        ),
        ("library\n  pkgconfig-depends: gtk+-3.0 >= 3.1a", "the system library `gtk+-3.0`"),
        ("library\n  hs-source-dirs: src/../../b-1", "`/repository/b-1`, outside its own folder"),
        ("library\n  signatures: Str", "Backpack"),
        ("library\n  cxx-sources: a.cpp", "a C++ compiler"),
    ] {
        assert_has(
            &World::new(&needs("a")).release("a-1", body).touch("/repository/a-1/Low.hsc").error(),
            expected,
        );
    }
    let native = |name| World {
        platform: Platform::native(),
        ..World::new(&format!("library\n  extra-libraries: {name}"))
    };
    assert_eq!(native("z").component().options.libraries, ["z"]);
    assert_has(&native("absent").error(), "the system library `absent`");
    let old = |setup: &str| {
        World::empty().file("app.cabal", "name: app\nversion: 1\nlibrary").file("Setup.hs", setup)
    };
    assert_eq!(old("import Distribution.Simple\nmain = defaultMain").plan().components.len(), 1);
    assert_has(
        &old("import Distribution.Simple\nmain = defaultMainWithHooks hooks").error(),
        "a custom `Setup.hs`",
    );
}
