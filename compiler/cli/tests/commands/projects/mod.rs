//! What the driver and the commands do with Cabal projects.

mod commands;
mod rebuilds;
mod scripts;
mod tools;
mod units;

use crate::sandbox::{GIC, Sandbox};
use gic_harness::{Outcome, execute};

/// Writes the `.cabal` file of version 1.0 of a package. Each of `stanzas` is a field, or a component
/// with `;` before each of its fields. Components are in Haskell2010 and depend on base.
fn package(sandbox: &Sandbox, folder: &str, name: &str, stanzas: &[&str]) {
    let (fields, components): (Vec<&str>, Vec<&str>) = stanzas.iter().partition(|it| !it.contains(';'));
    let stanza = |text: &str| text.replacen(';', "; import: usual;", 1).replace(';', "\n ") + "\n";
    let (fields, components) = (fields.join("\n"), components.into_iter().map(stanza).collect::<String>());
    let usual = "common usual\n  default-language: Haskell2010\n  build-depends: base\n";
    let text = format!("cabal-version: 3.0\nname: {name}\nversion: 1.0\n{fields}\n{usual}{components}");
    sandbox.write(&format!("{folder}/{name}.cabal"), text);
}

/// Writes a module below `folder`. `;` starts a line, and a pragma at the start goes before the header.
fn module(sandbox: &Sandbox, folder: &str, name: &str, body: &str) {
    let (pragmas, body) =
        body.split_at(body.find("#-}").filter(|_| body.starts_with("{-#")).map_or(0, |at| at + 3));
    let text = format!("{pragmas}\nmodule {name} where\n{}\n", body.trim().replace("; ", "\n"));
    sandbox.write(&format!("{folder}/{}.hs", name.replace('.', "/")), text);
}

/// Packs the folder `sources/NAME-1.0` into a repository, and writes a project of `packages` that uses that.
fn publish(sandbox: &Sandbox, name: &str, packages: &str) {
    let url = format!("file+noindex://{}", sandbox.path("repository").display());
    sandbox.write("cabal.project", format!("packages: {packages}\nrepository local\n  url: {url}\n"));
    std::fs::create_dir_all(sandbox.path("repository")).unwrap();
    let (archive, folder) = (format!("repository/{name}-1.0.tar.gz"), format!("{name}-1.0"));
    execute(sandbox.command("tar").args(["czf", &archive, "-C", "sources", &folder]), b"").succeeded();
}

fn gic_in(sandbox: &Sandbox, folder: &str, arguments: &[&str]) -> Outcome {
    let mut command = sandbox.command(GIC);
    command.current_dir(sandbox.path(folder)).args(["--target", sandbox.target]);
    execute(command.args(arguments), b"")
}

/// The program `app` uses the libraries `left` and `right`. Each has a hidden `Util` and an exposed `Format`.
fn write_three_packages(sandbox: &Sandbox) {
    sandbox.write("cabal.project", "packages: . left right\n");
    for (name, number) in [("left", 1), ("right", 2)] {
        let library =
            format!("library; exposed-modules: Format; other-modules: Util; cpp-options: -DNUMBER={number}");
        package(sandbox, name, name, &[&library]);
        let util = "{-# LANGUAGE CPP #-} data Tag = Tag; class Named a where { named :: a -> String }; \
                    instance Named Tag where { named _ = show (NUMBER :: Int) }; \
                    {-# NOINLINE adder #-}; adder :: Int -> [Int -> Int]; adder n = [(+ n * NUMBER)]";
        module(sandbox, name, "Util", util);
        module(sandbox, name, "Format", "import Util; tag = Tag; format = named Tag; adders = adder 10");
    }
    package(
        sandbox,
        ".",
        "app",
        &["executable app; main-is: Main.hs; hs-source-dirs: app; build-depends: left, right"],
    );
    let main = "{-# LANGUAGE PackageImports #-} import Data.Typeable; import qualified \"left\" Format as L; \
                import qualified \"right\" Format as R; import \"this\" Util; \
                main = print (L.format, R.format, own, map ($ 1) (L.adders ++ R.adders), typeOf L.tag == typeOf R.tag, \
                tyConModule (typeRepTyCon (typeOf L.tag)))";
    module(sandbox, "app", "Main", main);
    module(sandbox, "app", "Util", "own = 'o'");
}

/// From cabal and GHC.
const THREE_PACKAGES: &str = "(\"1\",\"2\",'o',[11,21],False,\"Util\")\n";
