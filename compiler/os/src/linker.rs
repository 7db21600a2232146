//! The C compiler's flags that depend on the system's linker.

const APPLE: bool = cfg!(target_vendor = "apple");

/// In a search path for shared objects, the folder of the executable.
pub const ORIGIN: &str = if APPLE { "@loader_path" } else { "$ORIGIN" };

/// They drop what is not used, and the symbols unless those are to be kept.
pub fn executable_flags(keep_symbols: bool) -> &'static [&'static str] {
    match (APPLE, keep_symbols) {
        (true, _) => &["-Wl,-dead_strip"],
        (false, true) => &["-Wl,--gc-sections"],
        (false, false) => &["-Wl,--gc-sections", "-s"],
    }
}

/// For a shared object that is found by this name, and whose undefined symbols the program provides.
pub fn shared_object_flags(name: &str) -> [String; 3] {
    let naming = match APPLE {
        true => format!("-Wl,-undefined,dynamic_lookup,-install_name,@rpath/{name}"),
        false => format!("-Wl,-soname,{name}"),
    };
    ["-shared".into(), "-fPIC".into(), naming]
}
