//! The ES module and its TypeScript declarations that `--js` writes for a Wasm program.
//!
//! The only text of the user's in them is the names of exports, which the type checker has found to
//! be identifiers, and the Wasm file's name, which is escaped. The imports' code stays in the program.

use gic_core::foreign::{Declaration, Role, Scalar};
use std::fmt::Write;

/// How both files start, so that gic can tell them from the user's own.
pub const GENERATED_MARK: &str = "// Written by gic. Changes are lost at the next build.\n";

pub struct ModuleFiles {
    pub javascript: String,
    pub types: String,
}

fn typescript(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::Unit => "void",
        Scalar::Bool => "boolean",
        Scalar::Int64 | Scalar::Word64 => "bigint",
        Scalar::String | Scalar::JsString => "string",
        Scalar::JsVal => "unknown",
        _ => "number",
    }
}

fn relative_url(file_name: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b'-' | b'.' | b'_' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    format!("./{}", file_name.iter().map(escape).collect::<String>())
}

/// The module loads `wasm` from a file of this name beside itself.
pub fn module_files(wasm: &[u8], file_name: &[u8]) -> ModuleFiles {
    let url = relative_url(file_name);
    let start = format!("const haskell = await startModule(new URL(\"{url}\", import.meta.url));");
    let mut javascript = format!("{GENERATED_MARK}{}\n{start}\n", gic_rt_wasm::JAVASCRIPT_HOST);
    let mut types = format!("{GENERATED_MARK}export {{}};\n");
    let mut exports = gic_pipeline::javascript_declarations(wasm);
    exports.retain(|declaration| declaration.role == Role::Export);
    exports.sort_by(|one, other| one.entity.cmp(&other.entity));
    for Declaration { entity, parameters, result, safe, .. } in exports {
        // The name may be a keyword, or one of the host's.
        let export = format!("export {{ $_{entity} as {entity} }};");
        let parameters: Vec<_> =
            (1..).zip(parameters).map(|(at, it)| format!("a{at}: {}", typescript(it))).collect();
        let result =
            if safe { format!("Promise<{}>", typescript(result)) } else { typescript(result).to_owned() };
        _ = writeln!(javascript, "const $_{entity} = haskell.{entity};\n{export}");
        _ = writeln!(types, "declare function $_{entity}({}): {result};\n{export}", parameters.join(", "));
    }
    ModuleFiles { javascript, types }
}
