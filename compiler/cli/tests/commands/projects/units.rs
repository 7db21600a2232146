//! Each component has its own names, options and visible modules.

use super::{THREE_PACKAGES, module, package, publish, write_three_packages};
use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::execute;

on_both_targets!(packages_may_have_modules_of_one_name, make_builds_the_same_program_as_gic_does);

fn built(sandbox: &Sandbox) -> &'static str {
    if sandbox.is_wasm() { "dist-gic/wasm32/app/app.wasm" } else { "dist-gic/native/app/app" }
}

fn packages_may_have_modules_of_one_name(sandbox: &Sandbox) {
    write_three_packages(sandbox);
    for flags in ["--verify", "-O2"] {
        assert_eq!(sandbox.gic(&format!("run app {flags}")).succeeded().text(), THREE_PACKAGES);
    }
}

/// In another folder too, and with another number of threads.
fn make_builds_the_same_program_as_gic_does(sandbox: &Sandbox) {
    write_three_packages(sandbox);
    sandbox.write("Makefile", sandbox.gic(&format!("deps -o {}", sandbox.program())).succeeded().stdout);
    let make = || execute(sandbox.command("make").arg("-j2").env_remove("MAKEFLAGS"), b"").succeeded().text();
    assert_eq!(make().matches(" compile ").count(), 6);
    assert_eq!(make().matches(" compile ").count(), 0);
    let other = sandbox.sibling();
    write_three_packages(&other);
    other.gic("build -j1").succeeded();
    assert!(sandbox.read(sandbox.program()) == other.read(built(&other)));
    assert_eq!(sandbox.output(), THREE_PACKAGES);
}

#[test]
fn a_split_program_has_a_file_for_each_packages_module() {
    let sandbox = Sandbox::wasm();
    write_three_packages(&sandbox);
    sandbox.gic("build --split -O0 -o parts").succeeded();
    assert_eq!(sandbox.list("parts").iter().filter(|name| name.ends_with("Util.wasm")).count(), 3);
    assert_eq!(sandbox.gic("run parts").succeeded().text(), THREE_PACKAGES);
}

#[test]
fn the_transformations_of_core_keep_packages_apart() {
    let sandbox = Sandbox::wasm();
    write_three_packages(&sandbox);
    let ran = sandbox.gic("run --classes concretized --defunc typed --verify");
    assert_eq!(ran.succeeded().text(), THREE_PACKAGES);
}

#[test]
fn a_component_sees_only_what_its_dependencies_expose() {
    let sandbox = Sandbox::wasm();
    write_three_packages(&sandbox);
    package(
        &sandbox,
        "right",
        "right",
        &["library; exposed-modules: Format; build-depends: deep; other-modules: Inner"],
    );
    module(&sandbox, "right", "Format", "import Deep");
    module(&sandbox, "right", "Inner", "");
    package(&sandbox, "deep", "deep", &["library; exposed-modules: Deep"]);
    module(&sandbox, "deep", "Deep", "");
    sandbox.write("cabal.project", "packages: . left right deep apart\n");
    package(&sandbox, "apart", "apart", &["library; exposed-modules: Apart"]);
    let program = "executable app; main-is: Main.hs; hs-source-dirs: app; build-depends: left, right; mixins: base hiding (Data.Char)";
    package(&sandbox, ".", "app", &[program]);
    for (import, phrases) in [
        ("Format", ["ambiguous-module", "both `left` and `right`"]),
        ("Inner", ["hidden-module", "`right-1.0`"]),
        ("Deep", ["hidden-package", "add `deep` to `build-depends`"]),
        ("Apart", ["missing-module", "add `apart` to `build-depends`"]),
        ("Data.Char", ["hidden-module", "`mixins`"]),
        ("Data.Map", ["hidden-package", "add `containers` to `build-depends`"]),
        ("Data.Vector", ["`Data.Vector`", "add `vector` to `build-depends`"]),
        ("\"base\" Format", ["no dependency `base`", "`left` has"]),
        ("\"left\" Util", ["hidden-module", "`left-1.0`"]),
        ("Gic.Base", ["internal-module", "`Gic.Base`"]),
        ("Formta", ["looked for app/Formta.hs", "did you mean `Format`?"]),
    ] {
        module(
            &sandbox,
            "app",
            "Main",
            &format!("{{-# LANGUAGE PackageImports #-}} import {import}; main = return ()"),
        );
        sandbox.gic("check").failed(1, &[" app/Main.hs:3:"]).failed(1, &phrases);
    }
}

#[test]
fn a_loose_file_can_name_the_librarys_module_that_it_shadows() {
    let sandbox = Sandbox::wasm();
    module(&sandbox, ".", "Data.Char", "ord = \"own\"");
    let main = "{-# LANGUAGE PackageImports #-} import qualified \"base\" Data.Char as B; import Data.Char; \
                main = print (B.ord 'a', ord)";
    module(&sandbox, ".", "Main", main);
    assert_eq!(sandbox.gic("run Main.hs").succeeded().text(), "(97,\"own\")\n");
}

#[test]
fn each_component_has_its_own_language_and_macros() {
    let sandbox = Sandbox::wasm();
    let header = "cabal-version: 3.0\nname: app\nversion: 1.0\n";
    let library = "library\n  exposed-modules: Old\n  build-depends: base\n  default-language: Haskell98\n";
    let program = "executable app\n  main-is: Main.hs\n  hs-source-dirs: app\n  build-depends: base, app\n  \
                   default-language: GHC2021\n  default-extensions: CPP\n  include-dirs: include\n";
    sandbox.write("app.cabal", [header, library, program].concat());
    // The first is a pattern only in Haskell 98, and the second is a number only in GHC2021.
    module(&sandbox, ".", "Old", "before (n + 1) = n :: Int; old = seq 0b1 :: Int; b1 = 5");
    sandbox.write("include/own.h", "#define OWN 7\n");
    let main = "import Old\n#include \"MachDeps.h\"\n#include <own.h>\n#ifdef MIN_VERSION_containers\n#error unasked\n#endif\n\
                main = print (before 3, old, 0b11, OWN, SIZEOF_INT32, __GLASGOW_HASKELL__, VERSION_app)\n";
    sandbox.write("app/Main.hs", main);
    assert_eq!(sandbox.gic("run").succeeded().text(), "(2,5,3,7,4,906,\"1.0\")\n");
}

#[test]
fn a_dependency_shows_no_warnings_and_its_errors_name_it() {
    let sandbox = Sandbox::wasm();
    let library = "library; exposed-modules: Sloppy Broken; ghc-options: -Wall -Werror";
    package(&sandbox, "sources/sloppy-1.0", "sloppy", &[library]);
    module(&sandbox, "sources/sloppy-1.0", "Sloppy", "import Data.List; first (x : _) = x");
    module(&sandbox, "sources/sloppy-1.0", "Broken", "size :: Int; size = 'x'");
    publish(&sandbox, "sloppy", ".");
    package(
        &sandbox,
        ".",
        "app",
        &["library; exposed-modules: App; build-depends: sloppy; ghc-options: -Wall"],
    );
    module(&sandbox, ".", "App", "import Sloppy; import Data.Char; one = first \"1\"");
    let warnings = sandbox.gic("build").failed(0, &["App.hs:4", "`Data.Char`"]).stderr;
    assert_eq!(warnings.matches("warning").count(), 1, "{warnings}");
    assert_eq!(sandbox.gic("check -Wno-unused-imports").succeeded().stderr, "");
    module(&sandbox, ".", "App", "import Broken");
    sandbox.gic("build").failed(1, &["Broken.hs:4", "the package `sloppy-1.0`"]);
}

#[test]
fn a_packages_own_warnings_can_be_errors() {
    let sandbox = Sandbox::wasm();
    package(
        &sandbox,
        ".",
        "app",
        &["library; exposed-modules: App; ghc-options: -Wall -Werror -Wno-incomplete-uni-patterns"],
    );
    module(&sandbox, ".", "App", "first :: [a] -> a; first = \\(x : _) -> x");
    sandbox.gic("check").succeeded();
    module(&sandbox, ".", "App", "import Data.Char");
    sandbox.gic("check").failed(1, &["error[unused-import]"]);
    sandbox.gic("check -Wwarn").failed(0, &["warning[unused-import]"]);
}

#[test]
fn a_native_program_has_its_packages_c_sources() {
    let sandbox = Sandbox::native();
    let program = "executable app; main-is: Main.hs; c-sources: cbits/scale.c; include-dirs: include; \
                   cc-options: -DOFFSET=2 -fplugin=./absent.so; extra-libraries: m";
    package(&sandbox, ".", "app", &[program]);
    sandbox
        .write("cbits/scale.c", "#include \"scale.h\"\nint scale(int x) { return x * FACTOR + OFFSET; }\n");
    module(
        &sandbox,
        ".",
        "Main",
        "import Foreign.C.Types; foreign import ccall scale :: CInt -> CInt; main = print (scale 4)",
    );
    for (factor, output) in [(10, "42\n"), (20, "82\n")] {
        sandbox.write("include/scale.h", format!("#define FACTOR {factor}\n"));
        assert_eq!(
            execute(sandbox.command(GIC).args(["run", "--target", "native"]), b"").succeeded().text(),
            output
        );
    }
    package(&sandbox, ".", "app", &["executable app; main-is: Main.hs; extra-libraries: no-such-library"]);
    sandbox.gic("build").failed(1, &["no-such-library"]);
}
