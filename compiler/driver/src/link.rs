//! The link step: from every module's closure interface and code to one program.
//!
//! The user's modules arrive as objects. The library's arrive as machine IR, of which only the
//! reachable part is printed. At -O2 all the modules' definitions are compiled again, as one.

use crate::back::{Back, Observer, failure};
use crate::project::{Module, Origin};
use crate::{File, Hash, Level, ObjectKind, Project, Report, Settings, Target};
use gic_base::UnitId;
use gic_pipeline::{Code, Error, LinkInput, WasmOptions, WholeCore};

/// The files that generated C includes, by name.
pub const C_HEADERS: [(&str, &str); 2] =
    [("program.h", gic_pipeline::PROGRAM_HEADER), ("runtime.h", gic_rt_core::HEADER)];

/// A project whose modules have all been compiled.
pub struct Program<'a> {
    pub(crate) project: &'a Project<'a>,
    pub(crate) root: &'a Module,
    /// If its Core was transformed as a whole. Then the modules have no code of their own.
    pub(crate) whole: Option<WholeCore>,
}

/// What the C compiler and the system's linker need, apart from the runtime.
pub struct NativeProgram {
    /// The C files of the generated code, with the library's reachable functions.
    pub parts: Vec<String>,
    pub modules: Vec<(&'static str, NativeCode)>,
}

pub enum NativeCode {
    Source(Vec<u8>),
    Object(Vec<u8>),
    Shared { path: String, stamp: Hash },
}

/// A module to link, with its object unless it is the library's.
pub(crate) struct Member<'a> {
    pub module: &'a Module,
    object: Option<File>,
    shared: bool,
}

impl Program<'_> {
    pub fn name(&self) -> &'static str {
        self.root.name.as_str()
    }

    /// The component that its root module is in.
    pub fn unit(&self) -> Option<UnitId> {
        self.root.home.unit()
    }

    /// The root module's Wasm object, or its C source. Nothing if it was compiled earlier.
    pub fn code(&self) -> Option<&[u8]> {
        self.project.code(self.root)
    }

    /// Changes whenever a program must be linked again to use the root module's new shared object.
    pub fn stamp(&self) -> Hash {
        stamp(self.root)
    }

    /// A WASI command.
    pub fn link_wasm(&self, settings: &Settings) -> Result<Vec<u8>, Vec<Report>> {
        let Settings { nursery_bytes, stack_budget, max_heap, stats, image } = *settings;

        let whole = self.is_whole();
        let members = self.members(whole)?;
        let key = Hash::key(
            "wasm",
            &(
                self.hash(&members, whole),
                nursery_bytes,
                stack_budget,
                max_heap,
                (stats, image),
                self.project.options.debug,
                self.project.options.tail_calls,
            ),
        );
        let options = self.wasm_options(settings);
        let link = |inputs: &[LinkInput]| gic_pipeline::link_wasm(inputs, self.root.identity, &options);
        let linked = self.project.cached_bytes(key, || self.link(&members, whole, link));
        linked.map_err(link_failure)
    }

    /// The files of a folder that keeps the modules apart, by name. It is never optimized as a whole.
    pub fn link_split(&self, settings: &Settings) -> Result<Vec<(String, Vec<u8>)>, Vec<Report>> {
        let members = self.members(false)?;
        let options = self.wasm_options(settings);
        let link = |inputs: &[LinkInput]| gic_pipeline::link_split(inputs, self.root.identity, &options);
        let split = self.link(&members, false, link).map_err(link_failure)?;
        let used = members.iter().filter(|member| split.modules.contains(&member.module.identity));
        let objects = used.filter_map(|Member { module, object, .. }| {
            let bytes = object
                .as_ref()
                .map(|object| object.bytes.as_slice())
                .or_else(|| self.project.code(module))?;
            Some((module.identity.symbol(), bytes))
        });
        let parts = [("runtime", split.runtime.as_slice())]
            .into_iter()
            .chain(objects)
            .chain([("dispatcher", split.dispatcher.as_slice())]);
        let inputs: Vec<_> = parts.map(|(name, bytes)| gic_wasm_link::Input { name, bytes }).collect();
        self.project.host.enter("", "split");
        let files = gic_wasm_link::split::files(&inputs, options.tail_calls);
        files.map_err(|error| link_failure(Error { message: error.to_string(), internal: true }))
    }

    pub fn link_native(&self) -> Result<NativeProgram, Vec<Report>> {
        let whole = self.is_whole() && !self.project.modules.iter().any(is_shared);
        let members = self.members(whole)?;
        let link = |inputs: &[LinkInput]| {
            gic_pipeline::link_c(inputs, self.root.identity, self.project.options.dispatch)
        };
        let key = Hash::key("dispatcher", &self.hash(&members, whole));
        let parts = self.project.cached(key, false, |_| true, || self.link(&members, whole, link));
        let parts = parts.map_err(link_failure)?;
        self.project.host.leave();
        Ok(NativeProgram::new(parts, members, whole))
    }

    /// The generated dispatchers, for `--emit`.
    pub fn dispatcher_text(&self) -> Result<String, Vec<Report>> {
        let whole = self.is_whole();
        let print = |inputs: &[LinkInput]| {
            gic_pipeline::dispatcher_text(
                inputs,
                self.root.identity,
                &self.wasm_options(&Settings::default()),
            )
        };
        self.link(&self.members(whole)?, whole, print).map_err(link_failure)
    }

    pub(crate) fn wasm_options(&self, settings: &Settings) -> WasmOptions {
        let options = self.project.options;
        WasmOptions {
            settings: *settings,
            names: options.debug,
            dispatch: options.dispatch,
            tail_calls: options.tail_calls,
        }
    }

    fn is_whole(&self) -> bool {
        self.whole.is_some() || self.project.options_of(self.root).level == Level::O2
    }

    /// The modules in the order of their identities, which is the same however they were built.
    /// Precompiled objects are checked even where the `whole` program is compiled again.
    pub(crate) fn members(&self, whole: bool) -> Result<Vec<Member<'_>>, Vec<Report>> {
        let Program { project, root, .. } = self;
        project.host.enter("", "read objects");
        let (mut members, mut faults) = (Vec::new(), Vec::new());
        for module in root.transitive.iter().map(|&index| &project.modules[index]).chain([*root]) {
            let object = match &module.origin {
                Origin::Precompiled(precompiled) => {
                    precompiled.object(project.host).map_err(|fault| faults.push(fault)).ok()
                }
                Origin::Source(_) if whole || module.in_library() => None,
                Origin::Source(_) => {
                    project.code(module).map(|code| File { path: String::new(), bytes: code.to_vec() })
                }
            };
            members.push(Member { module, object, shared: is_shared(module) });
        }
        project.host.leave();
        if faults.is_empty() { Ok(members) } else { Err(faults) }
    }

    /// A hash of all that `link` reads.
    fn hash(&self, members: &[Member], whole: bool) -> Hash {
        if let Some(core) = &self.whole {
            let gic_pipeline::Options { optimize, full_laziness, verify, .. } =
                self.project.whole_options(None);
            return Hash::of(&(core, optimize, full_laziness, verify, self.project.options.dispatch));
        }
        let parts = members.iter().map(|Member { module, object, shared }| {
            let code = match (object, module.results.unit.get()) {
                _ if whole => Some(module.back().definitions.hash),
                (Some(object), _) => Some(Hash::of_bytes(&object.bytes)),
                (None, unit) => unit.map(|unit| unit.hash),
            };
            (module.identity, module.back().closures.hash, code, shared)
        });
        Hash::of(&(
            whole,
            self.project.options.verify,
            self.project.options.dispatch,
            parts.collect::<Vec<_>>(),
        ))
    }

    pub(crate) fn link<T>(
        &self,
        members: &[Member],
        whole: bool,
        link: impl FnOnce(&[LinkInput]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Project { host, options, emitted, .. } = self.project;
        host.enter("", "decode");
        let compiled;
        let inputs = if whole {
            let options = self.project.whole_options(None);
            let mut observer = Observer { host: *host, module: "", emitted };
            compiled = if let Some(core) = &self.whole {
                core.compile(&options, &mut observer)?
            } else {
                let definitions: Vec<_> =
                    members.iter().map(|member| member.module.back().definitions.get()).collect();
                gic_pipeline::whole_program(&definitions, self.root.identity, &options, &mut observer)?
            };
            vec![LinkInput { closures: &compiled.closures, code: Code::Unit(&compiled.unit) }]
        } else {
            members.iter().map(|member| member.input(options.target)).collect()
        };
        host.enter("", "link");
        link(&inputs)
    }
}

impl NativeProgram {
    pub(crate) fn new(parts: Vec<String>, members: Vec<Member>, whole: bool) -> NativeProgram {
        let code = |Member { module, object, shared }: Member| {
            let object = object.filter(|_| !whole)?;
            let code = match module.origin {
                Origin::Source(_) => NativeCode::Source(object.bytes),
                Origin::Precompiled(_) if shared => {
                    NativeCode::Shared { path: object.path, stamp: stamp(module) }
                }
                Origin::Precompiled(_) => NativeCode::Object(object.bytes),
            };
            Some((module.name.as_str(), code))
        };
        NativeProgram { parts, modules: members.into_iter().filter_map(code).collect() }
    }
}

impl Member<'_> {
    fn input(&self, target: Target) -> LinkInput<'_> {
        let Member { module, object, shared } = self;
        let code = match object {
            None => Code::Unit(module.results.unit.get().expect("this build compiled it").get()),
            Some(object) if target == Target::Wasm32 => Code::Wasm(&object.bytes),
            Some(_) if *shared => Code::Shared,
            Some(_) => Code::Native,
        };
        LinkInput { closures: module.back().closures.get(), code }
    }
}

fn stamp(module: &Module) -> Hash {
    let Back { summary, closures, consulted, .. } = &**module.back();
    Hash::key("stamp", &(module.front().hash(), summary.hash, closures.hash, consulted))
}

fn is_shared(module: &Module) -> bool {
    matches!(&module.origin, Origin::Precompiled(precompiled) if precompiled.contents.object.0 == ObjectKind::Shared)
}

fn link_failure(error: Error) -> Vec<Report> {
    vec![failure("link the program", error)]
}
