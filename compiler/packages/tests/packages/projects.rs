//! Project files, scripts and targets.

use crate::world::{World, assert_has, needs, units};
use gic_packages::{Origin, Plan, Platform, Project, Purpose, Result, new_project, package_of_module};
use std::path::Path;

fn roots(plan: Result<Plan>) -> String {
    plan.map_or_else(
        |error| error.to_string(),
        |plan| plan.roots.iter().map(|&root| plan[root].name.to_string()).collect::<Vec<_>>().join(" "),
    )
}

fn several(project: &str) -> World {
    let world = World::empty().file("cabal.project", project).touch("libs/notes/README");
    ["libs/a", "libs/b", "libs/.hidden", "tools/c"].iter().fold(world, |world, folder| {
        world.local(folder, &format!("{}-1", folder.rsplit(['/', '.']).next().unwrap()), "library")
    })
}

#[test]
fn packages_are_found_by_patterns() {
    for (project, expected) in [
        ("packages: libs/*/*.cabal", "a-1 b-1"),
        ("packages: libs/*/, \"tools/c\"\n  ./libs/../libs/a", "a-1 b-1 c-1"),
        ("packages: {\n libs/b\n}\ntests:", "b-1"),
        ("packages: {libs,tools}/{a,c}/", "a-1 c-1"),
        ("packages: libs/a\noptional-packages: vendor/*, tools/*", "a-1 c-1"),
        ("if arch(wasm32)\n  packages: libs/a\nelse\n  packages: libs/b", "a-1"),
    ] {
        assert_eq!(several(project).chosen(), expected, "{project}");
    }
    assert_eq!(
        several("import: more/all").file("more/all", "import: b").file("more/b", "packages: libs/b").chosen(),
        "b-1"
    );
}

#[test]
fn a_broken_project_gets_an_error_at_its_place() {
    for (project, expected) in [
        ("packages: libs/a absent", "cabal.project:1:18: there is no `.cabal` file at `absent`"),
        ("packages: libs/{a", "1:11: this pattern's braces"),
        ("packages: a.tar.gz", "1:11: gic cannot use the archive"),
        ("import: cabal.project", "1:9: the import of `cabal.project` makes a cycle"),
        ("import: absent", "1:9: cannot read `/project/absent`"),
        ("constraints: a 1.0", "1:16: expected `==`"),
        ("active-repositories: absent", "1:22: the project has no repository `absent`"),
        ("repository mine", "1:1: the repository `mine` needs a `url`"),
        ("source-repository-package\n  type: darcs", "2:9: gic gets sources with git"),
        (
            "source-repository-package\n  type: git\n  location: x\n  subdir: ../up",
            "4:11: `../up` is not inside",
        ),
    ] {
        assert_has(&several(project).error(), expected);
    }
    assert_has(&several("packages: libs/* other").local("other", "a-2", "").error(), "two packages `a`");
}

#[test]
fn repositories_are_ordered_as_the_project_says() {
    let active = |line: &str| {
        let project = World::new("").settings(&format!(
            "repository one\n  url: file+noindex:///1\nrepository two\n  url: file+noindex:///2\n{line}"
        ));
        let entries = project.project().unwrap().repositories.into_iter();
        entries.map(|it| it.name + if it.overrides { "!" } else { "" }).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(active(""), "hackage.haskell.org one two");
    assert_eq!(active("active-repositories: :rest, one:override"), "hackage.haskell.org two one!");
    assert_eq!(active("active-repositories: :none"), "");
}

#[test]
fn a_checkout_hides_releases_and_is_not_local() {
    let stanza = "source-repository-package\n  type: git\n  location: /origin\n  tag: v1\n  subdir: a";
    let world = World::new(&needs("a")).settings(stanza).release("a-2", "library").local(
        "/checkout/a",
        "a-1",
        "library",
    );
    let mut project = world.project().unwrap();
    project
        .add_checkout(&world.files, &project.source_repositories[0].clone(), Path::new("/checkout"))
        .unwrap();
    let plan = world.plan_of(&project, Purpose::Build, "all", "/project").unwrap();
    assert_eq!(
        (units(&plan), plan.components[0].origin, plan.roots.len()),
        ("a-1".into(), Origin::Checkout, 1)
    );
}

#[test]
fn options_reach_the_packages_that_they_are_for() {
    let lines = "package app\n  ghc-options: -Wnamed\nprogram-options\n  ghc-options: -Wlocal\n\
        package *\n  ghc-options: -Wevery\n  optimization: 2";
    let world = World::new(&needs("a"))
        .release("a-1", "library")
        .settings(lines)
        .file("cabal.project.local", "optimization: False");
    let [dependency, local] = &world.plan().components[..] else { panic!() };
    assert_eq!(
        (dependency.options.ghc_options.join(" "), dependency.options.optimization),
        ("-Wevery".into(), Some(2))
    );
    assert_eq!(
        (local.options.ghc_options.join(" "), local.options.optimization),
        ("-Wevery -Wlocal -Wnamed".into(), Some(0))
    );
}

#[test]
fn targets_name_packages_and_components() {
    use Purpose::*;
    let programs = ["executable app", "executable other", "test-suite spec", "benchmark speed"]
        .map(|it| format!("{it}\n  main-is: Main.hs\n"));
    let body =
        format!("library\n{}executable off\n  buildable: False\n  build-depends: absent", programs.concat());
    let world = World::new(&body).touch("Main.hs").local("sub", "sub-1", "library").settings("packages: sub");
    for (purpose, targets, expected) in [
        (Build, "", "lib:app exe:app exe:other"),
        (Build, "all", "lib:app exe:app exe:other lib:sub"),
        (Build, "./sub other app:test:spec", "lib:sub exe:other test:spec"),
        (Build, "all:benchmarks lib:app", "bench:speed lib:app"),
        (Run, "app", "exe:app"),
        (Run, "app:speed", "bench:speed"),
        (Test, "", "test:spec"),
        (Test, "sub", ""),
        (Repl, "", "lib:app"),
    ] {
        assert_eq!(roots(world.plan_for(purpose, targets)), expected, "{targets}");
    }
    for (purpose, targets, expected) in [
        (Run, "", "name one of `app:exe:app`, `app:exe:other`"),
        (Run, "lib:app", "is not a program"),
        (Run, "sub", "there is no program to run"),
        (Build, "off", "`exe:off` of `app-1.0` is not buildable"),
        (Build, "absent", "has no package or component `absent`"),
    ] {
        assert_has(&roots(world.plan_for(purpose, targets)), expected);
    }
    assert_eq!(roots(world.plan_of(&world.project().unwrap(), Build, "", "/project/sub/src")), "lib:sub");
    let world = world.settings("tests: True");
    assert_has(&roots(world.plan_for(Build, "")), "test:spec");
    assert_has(
        &roots(world.plan_of(&world.project().unwrap(), Build, "", "/project/sub")),
        "is not in the project",
    );
}

#[test]
fn a_script_is_a_project_of_one_program() {
    let plan = |text: &str, packages: &[&str]| {
        let world = World::empty().file("run.hs", text).release("a-1", "library").release("a-2", "library");
        let packages: Vec<_> = packages.iter().map(|it| it.to_string()).collect();
        let project =
            Project::script(&world.files, &Platform::wasm(), Path::new("/project/run.hs"), &packages)?;
        project.map(|project| world.plan_of(&project, Purpose::Run, "", "/elsewhere")).transpose()
    };
    assert!(plan("main = pure ()", &[]).unwrap().is_none());
    for (text, packages, language, sees_containers) in [
        (
            "#!/usr/bin/env cabal\r\n{- cabal:\r\nbuild-depends: base\r\n  , a <2\r\n-}\r\n",
            &[][..],
            "Haskell2010",
            false,
        ),
        (
            "{- cabal: build-depends: base, a -}\n{- project:\nconstraints: a ==1\n-}",
            &[],
            "Haskell2010",
            false,
        ),
        ("", &["a-1"], "GHC2021", true),
        ("", &["a <2"], "GHC2021", true),
    ] {
        let plan = plan(text, packages).unwrap().unwrap();
        assert_eq!(units(&plan), "a-1 script-0:exe:run");
        let script = &plan[plan.roots[0]];
        assert_eq!(
            (&*script.options.extensions[0], script.imports.contains_key("Data.Map")),
            (language, sees_containers)
        );
    }
    assert_has(
        &plan("\n{- cabal:\nbuild-depends: a b\n-}", &[]).unwrap_err().to_string(),
        "run.hs:3:18: expected `,`",
    );
    assert_has(&plan("{- cabal:", &[]).unwrap_err().to_string(), "run.hs:1:1: this header is not closed");
    assert!(plan("", &["absent"]).unwrap_err().to_string().starts_with("cannot find the package `absent`"));
}

#[test]
fn a_new_project_has_a_plan() {
    let world = new_project("my-app")
        .unwrap()
        .into_iter()
        .fold(World::empty(), |world, (path, text)| world.file(&path, text));
    assert_eq!(
        roots(world.plan_for(Purpose::Build, "all all:tests")),
        "lib:my-app exe:my-app test:my-app-test"
    );
    assert!(["my_app", "../up", "base", "app-1", ""].iter().all(|name| new_project(name).is_err()));
}

#[test]
fn the_longest_start_of_a_module_names_its_package() {
    assert_eq!(package_of_module("Data.Vector.Unboxed"), Some("vector"));
    assert_eq!(package_of_module("System.Random.SplitMix"), Some("splitmix"));
    assert_eq!(package_of_module("Data.Vectors"), None);
}

#[test]
fn what_cabal_freeze_writes_is_obeyed_without_a_warning() {
    let frozen = "active-repositories: hackage.haskell.org:merge\nconstraints: any.a ==1,\n             \
        a -gone,\n             \
        any.rts ==1.0.2\nindex-state: hackage.haskell.org 2025-01-01T00:00:00Z\n";
    let world = World::new(&needs("a"))
        .release("a-1", "library")
        .release("a-2", "library")
        .file("cabal.project.freeze", frozen);
    assert_eq!((world.chosen(), world.project().unwrap().warnings.len()), ("a-1".into(), 0));
}

#[test]
fn a_folder_called_lib_does_not_hide_that_kind() {
    let world = World::new("library").local("lib", "a-1", "library").settings("packages: lib");
    assert_eq!(roots(world.plan_for(Purpose::Build, "lib:app lib")), "lib:app lib:a");
}
