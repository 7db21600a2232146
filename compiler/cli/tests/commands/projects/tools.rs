//! Build tools, for which small programs with the same names and arguments stand in.

use super::{module, package, publish};
use crate::sandbox::{GIC, Sandbox, on_both_targets};
use gic_harness::execute;

on_both_targets!(a_generator_writes_a_module);

/// Like alex, it joins its input to a template among its data files.
const GENERATOR: &str = "import Paths_alex\nimport System.Environment\nimport System.Exit\nmain = do\n  \
    input : output : \"-o\" : _ <- reverse <$> getArgs\n  \
    text <- readFile input\n  \
    template <- readFile =<< getDataFileName \"template\"\n  \
    if null text then die (input ++ \": no rules\") else writeFile output (template ++ show text)\n";

fn a_generator_writes_a_module(sandbox: &Sandbox) {
    let alex = "executable alex; main-is: Main.hs; other-modules: Paths_alex";
    package(sandbox, "sources/alex-1.0", "alex", &["data-files: template", alex]);
    sandbox.write("sources/alex-1.0/Main.hs", GENERATOR);
    sandbox.write("sources/alex-1.0/template", "module Lexer where\nrules = ");
    publish(sandbox, "alex", ".");
    package(
        sandbox,
        ".",
        "app",
        &["executable app; main-is: Main.hs; other-modules: Lexer; build-tool-depends: alex:alex"],
    );
    module(sandbox, ".", "Main", "import Lexer; main = putStrLn rules");
    for rules in ["first", "second"] {
        sandbox.write("Lexer.x", rules);
        assert_eq!(sandbox.gic("run").succeeded().text(), format!("{rules}\n"));
    }
    sandbox.write("Lexer.x", "");
    sandbox.gic("run").failed(1, &["`alex` failed on Lexer.x", "Lexer.x: no rules", "`app-1.0`"]);
}

/// Its module prints its arguments, a file beside its input, and what else it was allowed to do.
const PREPROCESSOR: &str = "import Control.Exception\nimport System.Environment\n\
    works :: IO a -> IO Bool\nworks action = (True <$ action) `catch` \\e -> const (return False) (e :: IOException)\n\
    main = do\n  \
    source : _ : output : flags <- getArgs\n  \
    beside <- readFile \"test/beside\"\n  \
    allowed <- mapM works [writeFile \"made\" \"\", () <$ readFile \"../outside\", () <$ getEnv \"PRIVATE\"]\n  \
    writeFile output (\"main = putStrLn \" ++ show (show (source, flags, beside, allowed)))\n";

#[test]
fn a_preprocessor_runs_in_the_sandbox() {
    let sandbox = Sandbox::wasm();
    sandbox.write("cabal.project", "packages: app discover\n");
    package(&sandbox, "discover", "hspec-discover", &["executable hspec-discover; main-is: Main.hs"]);
    sandbox.write("discover/Main.hs", PREPROCESSOR);
    let suite = "test-suite spec; type: exitcode-stdio-1.0; main-is: Spec.hs; hs-source-dirs: test; \
                 build-tool-depends: hspec-discover:hspec-discover";
    package(&sandbox, "app", "app", &[suite]);
    sandbox.write("app/test/Spec.hs", "{-# OPTIONS_GHC -F -pgmF hspec-discover -optF --flag #-}\n");
    sandbox.write("outside", "");
    for beside in ["first", "second"] {
        sandbox.write("app/test/beside", beside);
        let ran = execute(sandbox.command(GIC).args(["run", "spec"]).env("PRIVATE", "1"), b"").succeeded();
        assert_eq!(ran.text(), format!("(\"test/Spec.hs\",[\"--flag\"],\"{beside}\",[False,False,False])\n"));
    }
    assert_eq!(sandbox.list("app"), ["app.cabal", "test"]);
    sandbox.write("app/test/Spec.hs", "{-# OPTIONS_GHC -F -pgmF ./own-script #-}\n");
    sandbox.gic("run spec").failed(1, &["`./own-script`", "build-tool-depends"]);
}
