//! The choice of versions and flags.

use crate::world::{World, assert_has, needs, units};
use gic_packages::Purpose;

/// `app` needs this, of the releases 1, 2 and 3 of `a`.
fn three(dependencies: &str) -> World {
    ["a-1", "a-2", "a-3"]
        .iter()
        .fold(World::new(&needs(dependencies)), |world, id| world.release(id, "library"))
}

fn flagged(flag: &str) -> String {
    format!(
        "flag new\n  {flag}\nlibrary\n  if flag(new)\n    build-depends: a >=3\n  else\n    \
        build-depends: a <2"
    )
}

#[test]
fn the_newest_version_is_chosen_and_no_other_is_read() {
    let world = three("a <3").release("unused-1", "library");
    assert_eq!(world.chosen(), "a-2");
    assert_eq!(
        (&world.described.borrow()[..], &world.unpacked.borrow()[..]),
        (&["a-2".to_owned()][..], &["a-2".to_owned()][..])
    );
}

#[test]
fn the_solver_goes_back_from_a_conflict() {
    let world = three("b, a <3")
        .release("b-2", &needs("c"))
        .release("b-1", &needs("a <2"))
        .release("c-1", &needs("a >2"));
    assert_eq!(world.chosen(), "a-1 b-1");
}

#[test]
fn preferences_and_deprecations_only_order_versions() {
    assert_eq!(World { deprecated: vec!["a-3"], ..three("a") }.chosen(), "a-2");
    assert_eq!(World { deprecated: vec!["a-3"], ..three("a >2") }.chosen(), "a-3");
    assert_eq!(three("a").settings("preferences: a <2").chosen(), "a-1");
    assert_eq!(three("a >1").settings("prefer-oldest: True").chosen(), "a-2");
}

#[test]
fn only_automatic_flags_change() {
    assert_eq!(three("b").release("b-1", &flagged("manual: False")).chosen(), "a-3 b-1");
    // A version that both branches need is chosen before the flag.
    assert_eq!(three("b").release("b-1", &flagged("default: False")).chosen(), "a-3 b-1");
    assert_eq!(three("a <3, b").release("b-1", &flagged("manual: False")).chosen(), "a-1 b-1");
    let manual = || three("a <3, b").release("b-1", &flagged("manual: True"));
    assert_has(&manual().error(), "`b` 1 needs `a >=3`");
    assert_eq!(manual().settings("package b\n  flags: -new").chosen(), "a-1 b-1");
    assert_eq!(manual().settings("constraints: b -New").chosen(), "a-1 b-1");
    assert_has(&manual().settings("constraints: b -new, b +new").error(), "also sets the opposite");
}

#[test]
fn many_flags_are_solved_one_by_one() {
    let flags: String = (0..40).map(|n| format!("flag f{n}\n")).collect();
    let conditionals: String =
        (0..40).map(|n| format!("  if flag(f{n})\n    build-depends: absent{n}\n")).collect();
    assert_eq!(
        World::new(&needs("b")).release("b-1", &format!("{flags}library\n{conditionals}")).chosen(),
        "b-1"
    );
}

#[test]
fn a_release_that_cannot_serve_is_passed_over() {
    let world = three("a")
        .release("a-4", "library\n  if os(wasi)\n    buildable: False")
        .release("a-5", "library {")
        .release("a-6", "executable a");
    assert_eq!(world.chosen(), "a-3");
}

#[test]
fn bounds_on_bundled_packages_guide_and_never_stop() {
    assert_eq!(three("a, base <4").release("a-4", &needs("base >=4.19")).chosen(), "a-3");
    assert_eq!(
        three("a >3").release("a-4", &needs("base <4")).release("a-5", &needs("text >9")).chosen(),
        "a-5"
    );
    let split = "flag old\nlibrary\n  build-depends: containers <0\n  if flag(old)\n    \
        build-depends: base <3, a\n  else\n    build-depends: base >=3";
    assert_eq!(three("b").release("b-1", split).settings("constraints: any.base ==4.15").chosen(), "b-1");
}

#[test]
fn constraints_hold_and_bounds_can_be_lifted() {
    assert_eq!(
        three("a").settings("constraints: a <3, absent ==1, base installed, setup.a <1").chosen(),
        "a-2"
    );
    for (range, lines, expected) in [
        ("<2", "allow-newer: a", "a-3"),
        ("<2", "allow-newer: app-1.0:a", "a-3"),
        ("<2", "allow-newer: *:*", "a-3"),
        ("<2", "allow-newer: other:a, b", "a-1"),
        ("<2", "allow-newer: ^a", "a-1"),
        ("^>=1", "allow-newer: ^a", "a-3"),
        (">=4", "allow-older: True", "a-3"),
    ] {
        assert_eq!(three(&format!("a {range}")).settings(lines).chosen(), expected, "{lines}");
    }
}

#[test]
fn a_test_suites_dependencies_are_read_on_demand() {
    let body = format!("{}test-suite t\n  main-is: T.hs\n  build-depends: a <3, b", needs("a"));
    let world = three("a")
        .local(".", "app-1", &body)
        .file("cabal.project", "packages: package.cabal")
        .touch("T.hs")
        .release("b-1", "library");
    assert_eq!((world.chosen(), world.described.borrow().join(" ")), ("a-2".into(), "a-2".into()));
    assert_eq!(units(&world.plan_for(Purpose::Test, "").unwrap()), "a-2 b-1");
}

#[test]
fn a_conflict_is_explained_in_a_few_lines() {
    let world = (1..30).fold(three("a <2, b"), |world, n| world.release(&format!("b-{n}"), &needs("a >=2")));
    let expected = "/project/app.cabal:5:18: no choice of versions meets all the dependencies
  note: `app` needs `a <2`
  note: `app` needs `b`
  note: `b` 1 to 29 need `a >=2`
  hint: change a bound, or lift one with `allow-newer` in `cabal.project`";
    assert_eq!(world.error(), expected);
    assert_has(&three("a >3").error(), "`app` needs `a >3`\n  note: the repositories have `a` 1, 2 and 3");
    assert_has(&three("a, absent").error(), "5:21: cannot find the package `absent`");
    assert_has(&three("a >2").settings("constraints: a <3").error(), "cabal.project:2 requires `a <3`");
    let either = three("a ==2, b").release("b-1", &flagged("manual: False")).error();
    ["`b` 1 with `+new` needs `a >=3`", "`b` 1 with `-new` needs `a <2`"]
        .iter()
        .for_each(|it| assert_has(&either, it));
}

#[test]
fn a_frozen_project_keeps_its_versions_and_flags() {
    let world = three("base, b").release("b-1", &flagged("manual: False"));
    let frozen = world.freeze();
    assert_eq!(
        frozen.split_whitespace().collect::<Vec<_>>().join(" "),
        "constraints: any.a ==3, any.b ==1, b +new, any.base ==4.18.2.1"
    );
    let world =
        world.file("cabal.project.freeze", frozen).release("a-4", "library").release("b-2", "library");
    assert_eq!(world.chosen(), "a-3 b-1");
}

#[test]
fn a_build_tool_has_versions_of_its_own() {
    let world = three("a <2\n  build-tool-depends: gen:gen <2")
        .release("gen-1", "executable gen\n  main-is: Main.hs\n  build-depends: a >2")
        .release("gen-2", "executable gen")
        .touch("/repository/gen-1/Main.hs");
    let (project, tool) = (world.project().unwrap(), &world.component().tools[0]);
    assert_eq!(
        units(&world.with_planner(&project, |planner| planner.plan_tool(tool)).unwrap()),
        "a-3 gen-1:exe:gen"
    );
    assert_has(&world.freeze(), "any.a ==1 || ==3,\n             any.gen ==1\n");
}

#[test]
fn a_conflict_outside_the_targets_is_a_warning() {
    let world = three("a").local("other", "other-1", &needs("absent")).settings("packages: other");
    let plan = world.plan();
    assert_eq!(units(&plan), "a-3");
    assert_has(&plan.warnings[0].to_string(), "cannot find the package `absent`");
    assert!(world.plan_for(Purpose::Build, "all").is_err());
}

#[test]
fn the_last_dependency_by_name_is_the_first_to_get_its_newest_version() {
    let world = three("b, a").release("b-1", "library").release("b-2", &needs("a <3"));
    assert_eq!(world.chosen(), "a-2 b-2");
    let world =
        three("a, b").release("b-1", "library").release("b-2", "library").release("a-4", &needs("b <2"));
    assert_eq!(world.chosen(), "a-3 b-2");
}
