//! Foreign declarations, which become calls of `Gic.Foreign` and `Gic.JavaScript`.
//!
//! `foreign import ccall "abs" f :: CInt -> CInt` becomes
//! `f = cast (importC "…" (argument int (value int)))`, where the literal describes the declaration.

use crate::checker::{Checker, later, ready};
use crate::elaborate::definition;
use crate::types::Type as Inferred;
use gic_base::{Diagnostic, Name, Span, known};
use gic_core::foreign::{Declaration, MOST_PARAMETERS, Role, Scalar};
use gic_core::primitive::Primitive;
use gic_core::{DataKind, DataTypes, Expr, Literal, Parameter, Type};
use gic_syntax::ast::{self, Convention, Safety, Target};

/// The action that makes a module's exports callable.
const EXPORTS: &str = "$exports";
/// A recursive newtype would unfold for ever.
const MOST_NEWTYPES: usize = 200;
/// Names that a Wasm program or a native one already has.
const RESERVED: [&str; 3] = ["main", "memory", "_start"];

fn library(text: &str) -> Name {
    Name::new("Gic.Foreign", text)
}

fn javascript(text: &str) -> Name {
    Name::new("Gic.JavaScript", text)
}

fn io(result: Type) -> Type {
    Type::app(Type::Con(known::io()), result)
}

fn unit() -> Type {
    Type::tuple(Vec::new())
}

fn scalar_named(name: Name) -> Option<Scalar> {
    Some(match (name.module.symbol(), name.text.as_str()) {
        ("Gic.Types", "()") => Scalar::Unit,
        ("Gic.Types", "Bool") => Scalar::Bool,
        ("Gic.Types", "Char") => Scalar::Char,
        ("Gic.Types", "Int") => Scalar::Int,
        ("Gic.Types", "Word") => Scalar::Word,
        ("Gic.Types", "Float") => Scalar::Float,
        ("Gic.Types", "Double") => Scalar::Double,
        ("Data.Int", "Int8") => Scalar::Int8,
        ("Data.Int", "Int16") => Scalar::Int16,
        ("Data.Int", "Int32") => Scalar::Int32,
        ("Data.Int", "Int64") => Scalar::Int64,
        ("Data.Word", "Word8") => Scalar::Word8,
        ("Data.Word", "Word16") => Scalar::Word16,
        ("Data.Word", "Word32") => Scalar::Word32,
        ("Data.Word", "Word64") => Scalar::Word64,
        ("Gic.JavaScript", "JSString") => Scalar::JsString,
        ("Gic.JavaScript", "JSVal") => Scalar::JsVal,
        _ => return None,
    })
}

/// The library's `Codec` for a scalar, and the type without newtypes that it works on.
fn codec(scalar: Scalar) -> (Expr, Type) {
    let (name, ty) = match scalar {
        Scalar::Unit => (library("unit"), unit()),
        Scalar::Bool => (library("bool"), Type::bool()),
        Scalar::Char => (library("char"), Type::char()),
        Scalar::Float => (library("float"), Type::Con(known::float())),
        Scalar::Double => (library("double"), Type::Con(known::double())),
        Scalar::String => (javascript("string"), Type::string()),
        Scalar::JsString | Scalar::JsVal => (javascript("handle"), Type::Con(javascript("JSVal"))),
        _ => (library("int"), Type::int()),
    };
    (Expr::Global(name), ty)
}

/// The type of a foreign function.
struct Shape {
    parameters: Vec<Scalar>,
    result: Scalar,
    action: bool,
}

impl Shape {
    /// The library's `Shape` for it, and the function's type without newtypes.
    fn term(&self) -> (Expr, Type) {
        let (result, ty) = codec(self.result);
        let last = Expr::Global(library(if self.action { "action" } else { "value" }));
        let last =
            (last.apply_types([ty.clone()]).apply_values([result]), if self.action { io(ty) } else { ty });
        self.parameters.iter().rfold(last, |(rest, later), &scalar| {
            let (first, ty) = codec(scalar);
            let shape = Expr::Global(library("argument")).apply_types([ty.clone(), later.clone()]);
            (shape.apply_values([first, rest]), Type::function(ty, later))
        })
    }
}

/// The UTF-8 of a string literal.
pub(crate) fn literal_bytes(text: Expr) -> Expr {
    Expr::Global(Name::new("Gic.Prim", Primitive::LiteralBytes.name())).apply_values([text])
}

/// Applies a function of the library to a declaration's description and its shape.
fn described(function: Name, declaration: &Declaration, shape: &Shape) -> (Expr, Type) {
    let bytes = literal_bytes(Expr::Literal(Literal::String(declaration.to_literal())));
    let (shape, ty) = shape.term();
    (Expr::Global(function).apply_types([ty.clone()]).apply_values([bytes, shape]), ty)
}

fn is_identifier(text: &str, javascript: bool) -> bool {
    let fits = |c: char| c == '_' || c.is_ascii_alphanumeric() || javascript && c == '$';
    text.chars().all(fits) && text.starts_with(|c: char| !c.is_ascii_digit())
}

type Checked<T> = Result<T, Box<Diagnostic>>;

fn invalid(span: Span, title: String) -> Diagnostic {
    Diagnostic::error("foreign-declaration", span, title)
}

/// The name of a C function, from a string such as `static math.h sin`.
fn c_function(foreign: &ast::Foreign, entity: &str) -> Checked<String> {
    let words: Vec<&str> =
        entity.split_whitespace().filter(|word| *word != "static" && !word.ends_with(".h")).collect();
    match words[..] {
        [] => Ok(foreign.name.text().to_string()),
        [name] if !matches!(name, "wrapper" | "dynamic") && !name.starts_with('&') => Ok(name.to_owned()),
        _ => Err(invalid(foreign.span, format!("gic cannot import `{entity}` from C"))
            .note("only functions on numbers, `Bool` and `Char` are supported: there are no pointers")
            .into()),
    }
}

/// The name that an export has, and whether it is marked `sync`.
fn exported_name(foreign: &ast::Foreign, entity: &str) -> (String, bool) {
    let synchronous = entity.strip_suffix(" sync").filter(|_| foreign.convention == Convention::JavaScript);
    let name = synchronous.unwrap_or(entity).trim();
    (if name.is_empty() { foreign.name.text().to_string() } else { name.to_owned() }, synchronous.is_some())
}

impl Checker<'_> {
    /// Looks through newtypes, but not through those that are scalars themselves.
    fn represented(&self, mut ty: Type) -> Type {
        for _ in 0..MOST_NEWTYPES {
            let Some((name, arguments)) = ty.split_constructor().filter(|it| scalar_named(it.0).is_none())
            else {
                break;
            };
            let Some(data) = self.environment.data_type(name).filter(|data| data.kind == DataKind::Newtype)
            else {
                break;
            };
            let given: Vec<_> = data.parameters.iter().copied().zip(arguments.into_iter().cloned()).collect();
            ty = data.constructors[0].fields[0].ty.substitute(&given);
        }
        ty
    }

    fn scalar(&self, foreign: &ast::Foreign, ty: &Type, is_result: bool) -> Checked<Scalar> {
        let (bare, in_javascript) =
            (self.represented(ty.clone()), foreign.convention == Convention::JavaScript);
        let scalar = if bare == Type::string() {
            Some(Scalar::String)
        } else {
            bare.split_constructor().and_then(|it| scalar_named(it.0))
        };
        let allowed = |scalar: &Scalar| match scalar {
            Scalar::Unit => is_result,
            Scalar::String | Scalar::JsString | Scalar::JsVal => in_javascript,
            _ => true,
        };
        scalar.filter(allowed).ok_or_else(|| {
            let (language, others) = if in_javascript {
                ("JavaScript", "`Char`, `String`, `JSString`, `JSVal`")
            } else {
                ("C", "`Char`")
            };
            let ty = if let Type::Var(variable) = ty { variable.name.to_string() } else { ty.to_string() };
            let place = if is_result { "the result" } else { "an argument" };
            invalid(foreign.ty.span, format!("`{ty}` cannot be {place} of a function that {language} shares"))
                .note(format!("these can: numbers of a fixed size, `Bool`, {others}, and newtypes of them"))
                .into()
        })
    }

    fn shape(&self, foreign: &ast::Foreign, ty: &Type) -> Checked<Shape> {
        let (mut parameters, mut written) = (Vec::new(), ty.clone());
        loop {
            let rest = self.represented(written.clone());
            if let Some((parameter, result)) = rest.split_function() {
                parameters.push(self.scalar(foreign, parameter, false)?);
                written = result.clone();
            } else if let Some((_, arguments)) = rest.split_constructor().filter(|it| it.0 == known::io()) {
                return Ok(Shape {
                    parameters,
                    result: self.scalar(foreign, arguments[0], true)?,
                    action: true,
                });
            } else {
                return Ok(Shape {
                    parameters,
                    result: self.scalar(foreign, &written, true)?,
                    action: false,
                });
            }
            if parameters.len() > MOST_PARAMETERS {
                return Err(invalid(
                    foreign.ty.span,
                    format!("a foreign function takes at most {MOST_PARAMETERS} arguments"),
                )
                .into());
            }
        }
    }

    fn declaration(
        &self,
        foreign: &ast::Foreign,
        role: Role,
        safe: bool,
        entity: String,
        shape: &Shape,
    ) -> Checked<Declaration> {
        let javascript = foreign.convention == Convention::JavaScript;
        if (role == Role::Export || !javascript) && !is_identifier(&entity, javascript) {
            let language = if javascript { "JavaScript" } else { "C" };
            return Err(invalid(foreign.span, format!("`{entity}` is not a name in {language}"))
                .hint("write one that is as a string before the Haskell name")
                .into());
        }
        let is_taken = if javascript {
            entity == "then"
        } else {
            RESERVED.contains(&entity.as_str()) || entity.starts_with("gic_")
        };
        if role == Role::Export && is_taken {
            return Err(invalid(
                foreign.span,
                format!("the name `{entity}` is reserved, and cannot be exported"),
            )
            .into());
        }
        let (parameters, origin) =
            (shape.parameters.clone(), format!("{}.{}", self.options.name, foreign.name.text()));
        Ok(Declaration { javascript, role, safe, parameters, result: shape.result, entity, origin })
    }

    /// `"wrapper"` has the type `f -> IO JSVal`, and its declaration describes `f`.
    fn wrapper(&self, foreign: &ast::Foreign, safe: bool, ty: &Type) -> Checked<Expr> {
        let whole = self.represented(ty.clone());
        let gives_handle = |result: &Type| {
            self.shape(foreign, result)
                .is_ok_and(|it| it.action && it.parameters.is_empty() && it.result == Scalar::JsVal)
        };
        let Some((function, _)) = whole.split_function().filter(|(_, result)| gives_handle(result)) else {
            return Err(invalid(
                foreign.ty.span,
                "a wrapper's type must have the form `f -> IO JSVal`".to_owned(),
            )
            .into());
        };
        let shape = self.shape(foreign, function)?;
        let declaration = self.declaration(foreign, Role::Wrapper, safe, String::new(), &shape)?;
        Ok(described(javascript("wrap"), &declaration, &shape).0)
    }

    fn imported(&self, foreign: &ast::Foreign, ty: &Type) -> Checked<Expr> {
        let (entity, safe) =
            (foreign.entity.as_deref().unwrap_or_default(), foreign.safety != Some(Safety::Unsafe));
        let (function, entity) = match (foreign.convention, entity.trim()) {
            (Convention::CCall, _) => (library("importC"), c_function(foreign, entity)?),
            (_, "wrapper") => return self.wrapper(foreign, true, ty),
            (_, "wrapper sync") => return self.wrapper(foreign, false, ty),
            (_, "") => {
                return Err(invalid(foreign.span, "this import has no JavaScript code".to_owned()).into());
            }
            (_, "dynamic") => {
                let arguments = (2..=self.shape(foreign, ty)?.parameters.len()).map(|at| format!("${at}"));
                (javascript("importJavaScript"), format!("$1({})", arguments.collect::<Vec<_>>().join(", ")))
            }
            _ => (javascript("importJavaScript"), entity.to_owned()),
        };
        let shape = self.shape(foreign, ty)?;
        Ok(described(function, &self.declaration(foreign, Role::Import, safe, entity, &shape)?, &shape).0)
    }

    fn primitive(&self, foreign: &ast::Foreign, ty: &Type) -> Checked<Expr> {
        let entity = foreign.entity.as_deref().unwrap_or(foreign.name.text().as_str());
        match Primitive::named(entity).filter(|_| self.internal) {
            Some(primitive) => Ok(Expr::Primitive(primitive, ty.clone())),
            None => Err(Diagnostic::error(
                "unsupported",
                foreign.span,
                format!("there is no primitive `{entity}` to import"),
            )
            .into()),
        }
    }

    pub fn declare_import(&mut self, foreign: &ast::Foreign) {
        let (name, inferred) = (foreign.name.as_global(), self.signature(&foreign.ty));
        let ty = self.core_type(&inferred);
        self.variables.bind_closed(Target::Global(name), inferred);
        let (variables, function) = ty.split_forall();
        let cast = |body| {
            Expr::lambda(
                variables.into_iter().map(Parameter::Type),
                Expr::Cast(Box::new(body), function.clone()),
            )
        };
        let body = match foreign.convention {
            Convention::Prim => self.primitive(foreign, &ty),
            Convention::CCall | Convention::JavaScript => self.imported(foreign, function).map(cast),
        };
        match body {
            Ok(body) => {
                let import = definition(name, ty, body, self.is_exported(name));
                self.define(foreign.span, |_| ready(vec![import]));
            }
            Err(error) => self.error(*error),
        }
    }

    /// What takes the function, and the type at which it does.
    fn exporter(&self, foreign: &ast::Foreign, ty: &Type) -> Checked<(Declaration, Expr, Type)> {
        let function = match foreign.convention {
            Convention::CCall => library("exportC"),
            Convention::JavaScript => javascript("exportJavaScript"),
            Convention::Prim => {
                return Err(
                    invalid(foreign.span, "only `ccall` and `javascript` can export".to_owned()).into()
                );
            }
        };
        let (name, synchronous) = exported_name(foreign, foreign.entity.as_deref().unwrap_or_default());
        let shape = self.shape(foreign, ty)?;
        let declaration = self.declaration(foreign, Role::Export, !synchronous, name, &shape)?;
        let (exporter, bare) = described(function, &declaration, &shape);
        Ok((declaration, exporter, bare))
    }

    pub fn define_exports(&mut self, module: &ast::Module) {
        let (mut actions, mut names) = (Vec::new(), Vec::new());
        for foreign in module.foreigns.iter().filter(|foreign| foreign.export) {
            let inferred = self.signature(&foreign.ty);
            let (declaration, exporter, bare) = match self.exporter(foreign, &self.core_type(&inferred)) {
                Ok(found) => found,
                Err(error) => {
                    self.error(*error);
                    continue;
                }
            };
            let key = (declaration.javascript, declaration.entity);
            if names.contains(&key) {
                self.error(invalid(foreign.span, format!("`{}` is exported twice", key.1)));
            }
            names.push(key);
            let name = self.own_name(format!("{EXPORTS}{}", actions.len()));
            actions.push(name);
            self.define(foreign.span, |checker| {
                let function = checker.check(&ast::Expr::named(foreign.name), &inferred);
                later(move |checker| {
                    let body = exporter.apply_values([Expr::Cast(Box::new(function(checker)), bare)]);
                    vec![definition(name, io(unit()), body, false)]
                })
            });
        }
        if !actions.is_empty() {
            let name = self.own_name(EXPORTS);
            let ty = Inferred::named(known::io(), [Inferred::tuple(Vec::new())]);
            self.environment.own.add_generated(name, ty);
            self.define(Span::default(), |_| {
                ready(vec![definition(name, io(unit()), in_sequence(actions), true)])
            });
        }
    }

    /// The actions that make all the exports of this module and of those below it callable.
    pub fn export_actions(&self) -> Vec<Name> {
        let modules = self.environment.imported().chain([self.options.name]);
        modules
            .map(|module| Name::new(module, EXPORTS))
            .filter(|&name| self.environment.value(name).is_some())
            .collect()
    }
}

pub fn in_sequence(actions: Vec<Name>) -> Expr {
    let list = Expr::List(io(unit()), actions.into_iter().map(Expr::Global).collect());
    Expr::Global(library("exportAll")).apply_values([list])
}

/// Makes the exports callable, and then runs an action with this result.
pub fn after_exports(exports: Vec<Name>, result: Type, action: Expr) -> Expr {
    if exports.is_empty() {
        return action;
    }
    Expr::Global(library("before")).apply_types([result]).apply_values([in_sequence(exports), action])
}
