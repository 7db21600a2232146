//! Which warnings are shown, and which of those are errors, as GHC's `-W` flags choose.

use gic_base::{Diagnostic, Severity};

/// GHC's names for gic's warnings, each with the code that it stands for. A code is a name too.
const NAMES: [(&str, &str); 9] = [
    ("incomplete-patterns", "incomplete-patterns"),
    ("incomplete-patterns", "unchecked-patterns"),
    ("missing-fields", "missing-field"),
    ("missing-methods", "missing-method"),
    ("overlapping-patterns", "redundant-pattern"),
    ("unused-binds", "unused-binding"),
    ("unused-local-binds", "unused-binding"),
    ("unused-top-binds", "unused-binding"),
    ("unused-imports", "unused-import"),
];

/// The names of the whole set. `-W` alone has the empty one.
const ALL: [&str; 4] = ["", "all", "extra", "everything"];
/// The codes of those that GHC gives only on request.
const OPTIONAL: [&str; 4] = ["incomplete-patterns", "unchecked-patterns", "unused-binding", "unused-import"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Effect {
    Show,
    Hide,
    Fail,
    Tolerate,
}

/// The flags so far, in order: each has an effect on the warnings of one name.
#[derive(Clone, Debug, Default)]
pub struct Warnings(Vec<(Effect, String)>);

fn covers(name: &str, code: &str) -> bool {
    ALL.contains(&name)
        || name == code
        || NAMES.contains(&(name, code))
        || name == "default" && !OPTIONAL.contains(&code)
}

/// The effects of what follows `-W`, and the name that they are on.
fn parse(flag: &str) -> (&'static [Effect], &str) {
    match flag.split_once('=').unwrap_or((flag, "")) {
        ("error", "") => (&[Effect::Fail], ""),
        ("error", name) => (&[Effect::Show, Effect::Fail], name),
        ("warn" | "no-error", name) => (&[Effect::Tolerate], name),
        ("not", _) => (&[Effect::Hide], ""),
        _ => flag.strip_prefix("no-").map_or((&[Effect::Show], flag), |name| (&[Effect::Hide], name)),
    }
}

impl Warnings {
    /// As after `-W`.
    pub fn all() -> Warnings {
        Warnings(vec![(Effect::Show, String::new())])
    }

    /// Obeys what follows `-W`, such as `all`, `error` or `no-unused-imports`. GHC has many warnings that
    /// gic lacks, so an unknown name is refused only if it looks like a slip for a known one.
    pub fn apply(&mut self, flag: &str) -> Result<(), String> {
        let (effects, name) = parse(flag);
        let known = || NAMES.iter().map(|&(name, _)| name).chain(ALL).chain(["default", "error"]);
        let is_known = known().chain(NAMES.map(|(_, code)| code)).any(|other| other == name);
        let meant = known().find(|other| strsim::osa_distance(name, other) == 1);
        if let Some(meant) = meant.filter(|_| !is_known) {
            let stem = &flag[..flag.len() - name.len()];
            return Err(format!("there is no flag `-W{flag}`: did you mean `-W{stem}{meant}`?"));
        }
        self.0.extend(effects.iter().map(|&effect| (effect, name.to_owned())));
        Ok(())
    }

    /// Whether any warning may be shown.
    pub(crate) fn are_wanted(&self) -> bool {
        self.0.iter().any(|(effect, _)| matches!(effect, Effect::Show | Effect::Fail))
    }

    /// Leaves out the warnings that are not shown, and makes errors of those that fail the build. The
    /// flags of the module's `OPTIONS_GHC` pragmas can spare it, but ask for nothing more.
    pub(crate) fn judge(mut self, source: &str, warnings: Vec<Diagnostic>) -> Vec<Diagnostic> {
        for flag in gic_syntax::ghc_options(source) {
            let (effects, name) = match (flag.strip_prefix("-W"), flag.strip_prefix("-fno-warn-")) {
                (Some(flag), _) => parse(flag),
                (_, Some(name)) => (&[Effect::Hide][..], name),
                _ if flag == "-w" => (&[Effect::Hide][..], ""),
                _ => continue,
            };
            let sparing = effects.iter().filter(|effect| matches!(effect, Effect::Hide | Effect::Tolerate));
            self.0.extend(sparing.map(|&effect| (effect, name.to_owned())));
        }
        warnings.into_iter().filter_map(|warning| self.judge_one(warning)).collect()
    }

    fn judge_one(&self, warning: Diagnostic) -> Option<Diagnostic> {
        let last = |on: Effect, off: Effect| {
            let mut flags = self.0.iter().rev().filter(|(_, name)| covers(name, &warning.code));
            flags.find(|(effect, _)| [on, off].contains(effect)).map(|(effect, _)| *effect == on)
        };
        let fails = last(Effect::Fail, Effect::Tolerate) == Some(true);
        // `-Werror` alone fails on what GHC warns of without being asked.
        let shown = last(Effect::Show, Effect::Hide).unwrap_or(fails && covers("default", &warning.code));
        shown.then(|| match fails {
            true => Diagnostic { severity: Severity::Error, ..warning }
                .note("-Werror makes this warning an error"),
            false => warning,
        })
    }
}
