//! Targets, arguments, working folders and exit codes, as cabal has them.

use super::{gic_in, module, package, publish};
use crate::sandbox::{GIC, HELLO, Sandbox, on_both_targets};
use gic_harness::execute;

on_both_targets!(
    a_program_runs_where_gic_does,
    each_test_suite_runs_in_its_packages_folder,
    data_files_can_be_read
);

fn a_program_runs_where_gic_does(sandbox: &Sandbox) {
    let programs = [
        "executable echo; main-is: Echo.hs; ghc-options: -main-is Echo.start",
        "executable other; main-is: Other.hs",
    ];
    package(sandbox, ".", "tools", &programs);
    let echo = "import System.Environment; import System.Exit; \
                start = do { print =<< getArgs ; putStr =<< readFile \"here\" ; exitWith (ExitFailure 3) }";
    sandbox.write("Echo.hs", format!("module Echo where\n{}", echo.replace("t; ", "t\n")));
    sandbox.write("Other.hs", HELLO);
    // A folder may have a target's name.
    sandbox.write("below/here", "below\n");
    sandbox.write("below/echo/empty", "");
    let ran = gic_in(sandbox, "below", &["run", "echo", "one", "--", "--two", "3 4"]).failed(3, &[]);
    assert_eq!(ran.text(), "[\"one\",\"--two\",\"3 4\"]\nbelow\n");
    sandbox.gic("run").failed(1, &["echo", "other"]);
    sandbox.gic("run absent").failed(1, &["`absent`"]);
    sandbox.gic("build -o out").failed(2, &["`exe:echo`, `exe:other`"]);
    sandbox.gic("build").succeeded();
    assert_eq!(sandbox.list(&format!("dist-gic/{}/tools", sandbox.target)).len(), 2);
    // So may a program that was built earlier.
    sandbox.gic("build exe:other -o other").succeeded();
    assert_eq!(sandbox.gic("run other").succeeded().text(), "hello\n");
}

fn each_test_suite_runs_in_its_packages_folder(sandbox: &Sandbox) {
    sandbox.write("cabal.project", "packages: bad good\n");
    let main = "import System.Environment\nimport System.Exit\n\
                main = do { print =<< getArgs; verdict <- readFile \"verdict\"; if verdict == \"good\" then return () else exitFailure }\n";
    for name in ["bad", "good"] {
        package(sandbox, name, name, &["test-suite spec; type: exitcode-stdio-1.0; main-is: Spec.hs"]);
        sandbox.write(&format!("{name}/Spec.hs"), main);
        sandbox.write(&format!("{name}/verdict"), name);
    }
    let all = gic_in(sandbox, "", &["test", "all", "--test-options=-a \"b c\"", "--test-option=d e"])
        .failed(1, &[]);
    let suite = |verdict| {
        format!("Test suite spec: RUNNING...\n[\"-a\",\"b c\",\"d e\"]\nTest suite spec: {verdict}\n")
    };
    assert_eq!(all.text(), suite("FAIL") + &suite("PASS") + "1 of 2 test suites passed.\n");
    let quiet = gic_in(sandbox, "good", &["test", "--test-show-details=failures"]).succeeded();
    assert_eq!(
        quiet.text(),
        "Test suite spec: RUNNING...\nTest suite spec: PASS\n1 of 1 test suites passed.\n"
    );
}

fn data_files_can_be_read(sandbox: &Sandbox) {
    let library = "library; exposed-modules: Words; other-modules: Paths_words; autogen-modules: Paths_words";
    package(sandbox, "sources/words-1.0", "words", &["data-files: words.txt", "data-dir: data", library]);
    module(sandbox, "sources/words-1.0", "Words", "import Paths_words; path = getDataFileName \"words.txt\"");
    sandbox.write("sources/words-1.0/data/words.txt", "theirs\n");
    publish(sandbox, "words", "app");
    let program = "executable app; main-is: Main.hs; other-modules: Paths_app; build-depends: words";
    package(sandbox, "app", "app", &["data-files: own.txt", program]);
    sandbox.write("app/own.txt", "ours\n");
    module(
        sandbox,
        "app",
        "Main",
        "import Paths_app; import Words; main = mapM_ (\\p -> putStr =<< readFile =<< p) [path, getDataFileName \"own.txt\"]",
    );
    sandbox.write("elsewhere/empty", "");
    assert_eq!(gic_in(sandbox, "elsewhere", &["run", "app"]).succeeded().text(), "theirs\nours\n");
}

#[test]
fn a_dependency_cannot_name_another_folder_as_its_data() {
    let sandbox = Sandbox::wasm();
    sandbox.write("private/file", "private\n");
    let folder = format!("data-dir: {}", sandbox.path("private").display());
    let library = "library; exposed-modules: Paths_nosy; autogen-modules: Paths_nosy";
    package(&sandbox, "sources/nosy-1.0", "nosy", &["data-files: file", &folder, library]);
    publish(&sandbox, "nosy", "app");
    package(&sandbox, "app", "app", &["executable app; main-is: Main.hs; build-depends: nosy"]);
    module(
        &sandbox,
        "app",
        "Main",
        "import Paths_nosy; main = putStr =<< readFile =<< getDataFileName \"file\"",
    );
    assert_eq!(gic_in(&sandbox, "app", &["run"]).failed(1, &["private/file"]).text(), "");
}

#[test]
fn a_read_only_folder_cannot_be_changed() {
    let sandbox = Sandbox::wasm();
    sandbox.write("data/file", "kept\n");
    sandbox.write(
        "app/Main.hs",
        "main = readFile \"../data/file\" >>= putStr >> appendFile \"../data/file\" \"more\"\n",
    );
    let ran =
        gic_in(&sandbox, "app", &["run", "Main.hs", "--read-dir", "../data"]).failed(1, &["../data/file"]);
    assert_eq!((ran.text().as_str(), &*sandbox.read("data/file")), ("kept\n", &b"kept\n"[..]));
}

#[test]
fn a_new_project_runs_and_passes_its_tests() {
    let sandbox = Sandbox::wasm();
    sandbox.bare("new my-app").succeeded();
    sandbox.bare("new my-app").failed(1, &["exists already"]);
    sandbox.bare("new my_app").failed(1, &["not a package's name"]);
    assert_eq!(sandbox.list(""), ["my-app"]);
    assert_eq!(gic_in(&sandbox, "my-app", &["check"]).succeeded().stderr, "");
    assert!(gic_in(&sandbox, "my-app", &["run", "--offline"]).succeeded().text().starts_with("Hello"));
    assert!(
        gic_in(&sandbox, "my-app", &["test"]).succeeded().text().ends_with("1 of 1 test suites passed.\n")
    );
    gic_in(&sandbox, "my-app/src", &["freeze"]).succeeded();
    assert!(sandbox.read("my-app/cabal.project.freeze").windows(8).any(|it| it == b"any.base"));
}

#[test]
fn the_prompt_starts_in_the_library() {
    let sandbox = Sandbox::wasm();
    let library = "library; exposed-modules: Top; other-modules: Below; hs-source-dirs: src; default-extensions: NumericUnderscores";
    package(&sandbox, ".", "app", &[library]);
    sandbox.write("src/Top.hs", "module Top () where\nimport Below\nprivate = Box 1_000\n");
    module(&sandbox, "src", "Below", "data Box = Box Int deriving (Eq, Show)");
    let said =
        execute(sandbox.command(GIC).arg("repl"), b"import Below\nprivate == Box 1_000\nimport Data.Map\n");
    assert!(said.failed(0, &["add `containers` to `build-depends`"]).text().ends_with("True\n"));
    module(&sandbox, "src", "Below", "broken = absent");
    let errors = execute(sandbox.command(GIC).arg("repl"), b":reload\n").succeeded().stderr;
    assert_eq!(errors.matches("error[unknown-name]").count(), 2, "{errors}");
}

#[test]
fn a_file_in_a_project_is_still_a_file_and_a_project_must_be_there() {
    let sandbox = Sandbox::wasm();
    sandbox.bare("test").failed(1, &["no `.cabal` file", "gic new"]);
    sandbox.bare("freeze").failed(1, &["no `.cabal` file"]);
    sandbox.bare("run").failed(2, &["<FILE>"]);
    sandbox.write("broken.cabal", "name broken\n");
    sandbox.write("Main.hs", HELLO);
    assert_eq!(sandbox.gic("run Main.hs").succeeded().text(), "hello\n");
    sandbox.gic("run Main.hs extra").failed(2, &["`-- extra`"]);
    sandbox.gic("build").failed(1, &[" broken.cabal:1:"]);
}
