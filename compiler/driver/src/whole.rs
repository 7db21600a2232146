//! The route for what needs the Core of a whole program: `gic eval`, and the typed transformations.
//!
//! No module goes through the back end on its own. Each one's Core is cached instead, and only the
//! definitions that the program reaches are decoded.

use crate::back::{Observer, failure};
use crate::hash::Section;
use crate::project::{Module, Origin, lock};
use crate::{Classes, Defunctionalization, Hash, Level, Project, Report, Stage};
use gic_base::{Diagnostic, EncodedMap, ModuleId, Name, Span};
use gic_concretize::{Obstacle, Unspecializable};
use gic_core::{DataType, Definition};
use gic_pipeline::{ErasedDefinition, Intensional, WholeCore};
use gic_syntax::ast;
use serde::{Deserialize, Serialize};
use std::convert::Infallible;
use std::sync::OnceLock;

#[derive(Serialize, Deserialize)]
struct StoredCore {
    data_types: Vec<DataType>,
    /// With their positions in the module.
    definitions: EncodedMap<(u32, Definition)>,
}

impl Project<'_> {
    /// The whole program as NVIL, and the user's modules.
    pub fn intensional(&self) -> Option<(Intensional, Vec<ModuleId>)> {
        let whole = self.whole_core()?;
        let mut observer = Observer { host: self.host, module: "", emitted: &self.emitted };
        let program = whole.intensional(&self.whole_options(None), &mut observer);
        self.host.leave();
        Some((self.succeeded(program)?, whole.own))
    }

    /// The whole program as erased Core, and the name of its main module.
    pub fn erased(&self) -> Option<(Vec<ErasedDefinition>, ModuleId)> {
        let whole = self.whole_core()?;
        let mut observer = Observer { host: self.host, module: "", emitted: &self.emitted };
        let definitions = whole.erased(&self.whole_options(None), &mut observer);
        self.host.leave();
        Some((self.succeeded(definitions)?, whole.core.name))
    }

    pub(crate) fn whole_options(&self, emit: Option<gic_pipeline::Stage>) -> gic_pipeline::Options {
        let crate::Options { level, full_laziness, verify, .. } = *self.options;
        gic_pipeline::Options { optimize: level != Level::O0, full_laziness, verify, emit }
    }

    /// At -O2, a program's middle stages are shown as they are in the whole, if all its sources are at
    /// hand. Stored definitions would not do, because they have lost the names of their variables.
    pub(crate) fn emits_whole_program(&self) -> bool {
        let front = self.root.and_then(|root| self.modules[root].results.front.get());
        self.options.level == Level::O2
            && matches!(self.options.emit, Some(Stage::Middle(_)))
            && front.is_some_and(|front| front.has_entry)
            && self.modules.iter().all(|module| matches!(module.origin, Origin::Source(_)))
    }

    /// Also emits the stage that is asked for.
    pub(crate) fn whole_core(&self) -> Option<WholeCore> {
        let core = self.gather()?;
        let own: Vec<ModuleId> =
            self.modules.iter().filter(|it| !it.in_library()).map(|it| it.identity).collect();
        let whole = self.transform(core, &own).map(|core| WholeCore { core, own });
        let emitted = whole.as_ref().ok().and_then(|whole| self.succeeded(self.emit_whole(whole)));
        self.host.leave();
        whole.map_err(|failure| self.report_obstacle(&failure)).ok().filter(|_| emitted.is_some())
    }

    fn succeeded<T>(&self, result: Result<T, gic_pipeline::Error>) -> Option<T> {
        let root = &self.modules[self.root?];
        result.map_err(|error| self.report(root, [failure("compile the program", error)])).ok()
    }

    fn gather(&self) -> Option<gic_core::Module> {
        let stored: Vec<OnceLock<StoredCore>> = self.modules.iter().map(|_| OnceLock::new()).collect();
        let mut waits_for = Vec::new();
        for (index, module) in self.modules.iter().enumerate() {
            waits_for.push(module.dependencies.iter().map(|other| 2 * other).collect());
            waits_for.push(vec![2 * index]);
        }
        self.host.run_jobs(&waits_for, &|job| {
            if job % 2 == 0 {
                if self.modules[job / 2].results.front.get().is_none() {
                    self.run_front(job / 2);
                }
            } else if !self.has_failed()
                && let Some(core) = self.stored_core(job / 2)
            {
                stored[job / 2].get_or_init(|| core);
            }
            self.host.leave();
        });
        let root = &self.modules[self.root.filter(|_| !self.has_failed())?];
        self.host.enter("", "gather");
        let modules =
            root.transitive.iter().copied().chain(self.root).filter_map(|index| stored[index].get());
        let data_types = modules.flat_map(|core| core.data_types.iter().cloned()).collect();
        let load =
            |name: Name| stored[*self.by_identity.get(&name.module)?].get()?.definitions.get(&name.text);
        Some(gic_concretize::gather(root.identity, data_types, &load))
    }

    fn stored_core(&self, index: usize) -> Option<StoredCore> {
        let module = &self.modules[index];
        let Origin::Source(text) = &module.origin else {
            let title = format!("this build needs the source of `{}`", module.name);
            let report = Report::error("missing-source", title)
                .note(format!("it works on the whole program's Core, which {} does not hold", module.path()))
                .hint("name the source's folder with -i");
            self.report(module, [report]);
            return None;
        };
        let fresh = lock(&module.results.core).take();
        let key = Hash::key("core", &module.results.inputs.get()?);
        let Ok(stored) = self.cached(
            key,
            self.is_shared(module),
            |_| true,
            || {
                let gic_core::Module { data_types, definitions, .. } =
                    fresh.unwrap_or_else(|| self.core_again(index, text));
                let definitions: Vec<(u32, Definition)> = (0..).zip(definitions).collect();
                let definitions = EncodedMap::new(definitions.iter().map(|it| (it.1.name.text.as_str(), it)));
                Ok::<_, Infallible>(StoredCore { data_types, definitions })
            },
        );
        Some(stored)
    }

    /// Classes go first, because a method's dispatch is a function like any other.
    fn transform(
        &self,
        mut core: gic_core::Module,
        own: &[ModuleId],
    ) -> Result<gic_core::Module, Box<Unspecializable>> {
        if self.options.classes == Classes::Concretized {
            self.host.enter("", "concretize classes");
            core = gic_concretize::concretize_classes(core);
            self.verify_whole(&core, "concretized Core is ill-typed", gic_concretize::check_types);
        }
        if self.options.defunctionalization != Defunctionalization::Modular {
            self.host.enter("", "defunctionalize Core");
            core = match self.options.defunctionalization {
                Defunctionalization::Specialized => gic_concretize::defunctionalize_specialized(core, own)?,
                _ => gic_concretize::defunctionalize_typed(core),
            };
            self.verify_whole(&core, "defunctionalized Core is ill-typed", gic_concretize::check_types);
            self.verify_whole(&core, "a function value remains", gic_concretize::check_first_order);
        }
        Ok(core)
    }

    fn verify_whole(
        &self,
        core: &gic_core::Module,
        fault: &str,
        check: fn(&gic_core::Module) -> Result<(), String>,
    ) {
        if self.options.verify {
            self.host.enter("", "verify Core");
            check(core).unwrap_or_else(|cause| panic!("{fault}: {cause}"));
        }
    }

    fn emit_whole(&self, whole: &WholeCore) -> Result<(), gic_pipeline::Error> {
        let (root, stage) = match (self.root, self.options.emit) {
            (None, _) | (_, None | Some(Stage::Dispatcher)) => return Ok(()),
            (_, Some(Stage::Core)) => {
                self.emitted.get_or_init(|| gic_concretize::excerpt(&whole.core));
                return Ok(());
            }
            (Some(root), Some(stage)) => (&self.modules[root], stage),
        };
        let options = self.whole_options(if let Stage::Middle(stage) = stage { Some(stage) } else { None });
        let unit =
            whole.excerpt(&options, &mut Observer { host: self.host, module: "", emitted: &self.emitted })?;
        self.emit_code(root, &Section::new(unit), Some(stage))
    }

    fn report_obstacle(&self, Unspecializable { obstacle, definition, place }: &Unspecializable) {
        let Some(module) =
            place.and_then(|name| self.named(name.module)).or(self.root.map(|root| &self.modules[root]))
        else {
            return;
        };
        let Origin::Source(text) = &module.origin else { return };
        let span = place.and_then(|name| self.span_of(module, name)).unwrap_or(text.name_span);
        let (subject, own) = (describe(*definition, module.identity), *place == Some(*definition));
        let error = match obstacle {
            Obstacle::Endless => {
                Diagnostic::error("endless-cloning", span, format!("cloning {subject} cannot end")).note(
                    "--defunc specialized makes a clone for each type, and it is needed at ever larger ones",
                )
            }
            Obstacle::Coercion(from, to) => Diagnostic::error(
                "specialized-coercion",
                span,
                format!("{subject} converts `{from}` to `{to}`"),
            )
            .note("--defunc specialized gives these types different constructors"),
        };
        let error = error.label(if own { "" } else { "this needs it" });
        self.report(module, text.reports(vec![error.hint("`--defunc typed` has no such limit")]));
    }

    /// Where a function, a method of an instance or a default method is defined.
    fn span_of(&self, module: &Module, name: Name) -> Option<Span> {
        let Origin::Source(text) = &module.origin else { return None };
        let tree = self.tree_again(module, text)?;
        let Some((owner, method)) = member(name) else {
            let bindings = tree.bindings.groups.iter().flat_map(|it| &it.parts).flat_map(|it| &it.bindings);
            let mut names = bindings.flat_map(|binding| match binding {
                ast::Binding::Function(function) => vec![function.name],
                ast::Binding::Pattern(pattern) => pattern.variables.iter().map(|it| it.name).collect(),
            });
            return names.find(|it| it.text() == name.text).map(|it| it.span);
        };
        let Some((class, arguments)) = owner.split_once('[') else {
            return tree.types.iter().find(|it| it.name.text() == owner).map(|it| it.name.span);
        };
        // The name of an instance has its class and the type constructors of its arguments.
        let words = |text: &str| -> Vec<String> {
            let words =
                text.split(|c: char| !c.is_alphanumeric()).filter(|it| it.starts_with(char::is_uppercase));
            words.map(str::to_owned).collect()
        };
        let source =
            |ty: &ast::Type| words(&text.source.file.text[ty.span.start as usize..ty.span.end as usize]);
        let fits = |head: &ast::InstanceHead| {
            head.class.text() == class && head.arguments.iter().flat_map(source).eq(words(arguments))
        };
        let Some(instance) = tree.instances.iter().find(|it| fits(&it.head)) else {
            let derived = words(arguments).into_iter().next()?;
            return tree.types.iter().find(|it| it.name.text() == derived.as_str()).map(|it| it.name.span);
        };
        Some(
            instance
                .methods
                .iter()
                .find(|it| it.name.text() == method)
                .map_or(instance.head.span, |it| it.name.span),
        )
    }
}

/// `Show[Tree]` and `show`, of `$Show[Tree].show`. An instance itself has no member's name.
fn member(name: Name) -> Option<(&'static str, &'static str)> {
    let text = name.text.as_str().strip_prefix('$').filter(|rest| rest.starts_with(char::is_uppercase))?;
    let end = text.find("].").map(|at| at + 1).or_else(|| text.find('.').filter(|_| !text.ends_with(']')));
    Some(end.map_or((text, ""), |end| (&text[..end], &text[end + 1..])))
}

fn describe(name: Name, within: ModuleId) -> String {
    let text = match member(name) {
        None => format!("`{}`", name.text),
        Some((owner, method)) => {
            let owner = match owner.split_once('[') {
                Some((class, rest)) => {
                    format!("the instance `{class} {}`", rest.strip_suffix(']').unwrap_or(rest))
                }
                None => format!("the class `{owner}`"),
            };
            if method.is_empty() { owner } else { format!("`{method}` of {owner}") }
        }
    };
    if name.module == within { text } else { format!("{text} in `{}`", name.module) }
}
