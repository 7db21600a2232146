//! Prints an interface file for people.

use crate::interface::{Contents, Precompiled, target_flags};
use crate::{File, Report, VERSION};
use gic_base::ModuleId;
use gic_resolve::{Entity, EntityKind};
use gic_syntax::ast::Fixity;

/// `name` is the module that the file is thought to hold, for errors.
pub fn inspect(file: File, name: &str) -> Result<String, Report> {
    let Precompiled { contents, .. } = Precompiled::read(file, name)?;
    let Contents { name, home, target, tail_calls, object: (kind, _), dependencies, front, back, .. } =
        contents;
    let target = target_flags(target, tail_calls);
    let module = ModuleId::new(home.unit(), &name);
    let exports = front.exports.get();
    let entities = || exports.types.values().chain(exports.values.values());
    let imports = dependencies.iter().filter(|key| !crate::library::is_internal(&key.name));
    let sections = [
        ("imports", imports.map(|key| format!("{}\n", ModuleId::new(key.home.unit(), &key.name))).collect()),
        ("exports", entities().map(|entity| export(entity, module)).collect()),
        ("fixities", entities().filter_map(fixity).collect()),
        ("types and instances", front.types.get().to_string()),
        ("arities, strictness and unfoldings", back.summary.get().to_string()),
        ("closures", back.closures.get().to_string()),
    ];
    let mut text = format!(
        "module {module}\ncompiled by gic {VERSION} with {target}\nobject {}\n",
        kind.file_name(&name)
    );
    if front.has_entry {
        text += "can be the main module of a program\n";
    }
    for (title, body) in sections.iter().filter(|(_, body)| !body.trim().is_empty()) {
        text += &format!("\n{title}\n");
        body.trim_end().lines().for_each(|line| text += &(format!("  {line}").trim_end().to_owned() + "\n"));
    }
    Ok(text)
}

fn export(entity: &Entity, module: ModuleId) -> String {
    let kind = match entity.kind {
        EntityKind::Variable => "value",
        EntityKind::Constructor => "constructor",
        EntityKind::Field => "field",
        EntityKind::Method => "method",
        EntityKind::Data => "data",
        EntityKind::Synonym => "type",
        EntityKind::Class => "class",
    };
    let parent = entity.parent.map(|parent| format!(" of {parent}")).unwrap_or_default();
    let own = entity.name.module.symbol().trim_end_matches('\'') == module.symbol().trim_end_matches('\'');
    let home = if own { String::new() } else { format!(", from {}", entity.name.module) };
    format!("{kind} {}{parent}{home}\n", entity.name.text)
}

fn fixity(entity: &Entity) -> Option<String> {
    (entity.fixity != Fixity::default()).then(|| format!("{} {}\n", entity.fixity, entity.name.text))
}
