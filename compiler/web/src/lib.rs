//! The driver as a Wasm module. `npm/src/bindings.d.ts` describes it to TypeScript.
//!
//! An instance serves one build. So a panic, an overflow of the stack or an exception from the world
//! may simply abandon it, and all that outlives a build is kept in JavaScript.

#![cfg(any(target_arch = "wasm32", feature = "lint"))]

mod request;
mod world;

use gic_driver::{Entry, Level, Library, Project, Report, Root, Stage};
use request::{Goal, Request};
use serde_json::json;
use std::io::Read;
use wasm_bindgen::prelude::wasm_bindgen;
use world::{JavaScriptHost, World};

#[wasm_bindgen]
pub fn version() -> String {
    gic_driver::VERSION.to_owned()
}

/// Expands a pack of precompiled modules, which is in the `.lzma` format. Nothing if it is damaged.
#[wasm_bindgen]
pub fn unpack(packed: &[u8], size: usize) -> Option<Vec<u8>> {
    let mut contents = vec![0; size];
    let mut reader = lzma_rust2::LzmaReader::new_mem_limit(packed, u32::MAX, None).ok()?;
    reader.read_exact(&mut contents).ok()?;
    Some(contents)
}

/// The ES module and the types that `--js` writes for a program in a file of this name.
#[wasm_bindgen(js_name = moduleFiles)]
pub fn module_files(wasm: &[u8], file_name: &str) -> String {
    let files = gic_driver::module_files(wasm, file_name.as_bytes());
    json!([files.javascript, files.types]).to_string()
}

/// Takes a [`Request`] as JSON, gives the program to the world, and answers in JSON: either `misuse`,
/// or `diagnostics` and `emitted`.
#[wasm_bindgen]
pub fn build(world: World, request: &str) -> String {
    let host = JavaScriptHost::new(world);
    let request = serde_json::from_str::<Request>(request).map_err(|error| error.to_string());
    let answer = request.and_then(|request| {
        let Outcome { reports, emitted } = carry_out(host, &request)?;
        let diagnostics = reports.iter().map(|report| {
            let mut diagnostic = report.json();
            if request.colour {
                diagnostic["rendered"] = report.render(true).into();
            }
            diagnostic
        });
        Ok(json!({ "diagnostics": diagnostics.collect::<Vec<_>>(), "emitted": emitted }))
    });
    answer.unwrap_or_else(|message| json!({ "misuse": message })).to_string()
}

struct Outcome {
    reports: Vec<Report>,
    emitted: Option<String>,
}

/// The same steps as the command line's. It fails only if the request makes no sense.
fn carry_out(mut host: JavaScriptHost, request: &Request) -> Result<Outcome, String> {
    let options = request.options()?;
    let file = match host.root(&request.root, &options) {
        Ok(file) => file,
        Err(report) => return Ok(Outcome { reports: vec![report], emitted: None }),
    };
    let shows_dispatcher = options.emit == Some(Stage::Dispatcher);
    let links = request.goal == Goal::Link || shows_dispatcher;
    let library = Library::embedded();
    let root = Root::Source(file, if links { Entry::Required } else { Entry::Optional });
    let project = Project::discover(&host, &library, &options, root);

    let finish = || {
        if !links && matches!(options.emit, None | Some(Stage::Core)) {
            project.check();
            return Ok(None);
        }
        let Some(program) = project.compile(options.level != Level::O2) else { return Ok(None) };
        let dispatcher = shows_dispatcher.then(|| program.dispatcher_text()).transpose()?;
        if request.goal == Goal::Link {
            host.deliver(&program.link_wasm(&request.settings())?);
        }
        Ok::<_, Vec<Report>>(dispatcher)
    };
    let (dispatcher, faults) = finish().map_or_else(|faults| (None, faults), |text| (text, Vec::new()));
    let outcome = Outcome {
        reports: project.reports().into_iter().chain(faults).collect(),
        emitted: dispatcher.or_else(|| project.emitted().map(str::to_owned)),
    };
    // The instance's memory is freed as a whole.
    std::mem::forget(project);
    Ok(outcome)
}
