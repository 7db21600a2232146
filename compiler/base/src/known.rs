//! The library entities that the compiler refers to, each with the module that defines it.

use crate::Name;
use std::sync::OnceLock;

macro_rules! known {
    ($($module:literal { $($(#[$doc:meta])* $function:ident = $text:literal,)* })*) => {
        $($($(#[$doc])* pub fn $function() -> Name {
            static NAME: OnceLock<Name> = OnceLock::new();
            *NAME.get_or_init(|| Name::new($module, $text))
        })*)*

        /// Every name in this file, so that a test can check that the library defines it.
        pub fn all() -> Vec<Name> {
            vec![$($($function(),)*)*]
        }
    };
}

/// Whether a module holds the library's operations on large integers or its elementary functions.
pub fn is_arithmetic(module: crate::ModuleId) -> bool {
    ["Gic.Integer.", "Gic.Float."].iter().any(|family| module.symbol().starts_with(family))
}

/// The type and the constructor of tuples with `size` components: `()`, `(,)`, `(,,)`.
pub fn tuple(size: usize) -> Name {
    Name::new("Gic.Types", format!("({})", ",".repeat(size.saturating_sub(1))))
}

/// The inverse of [`tuple`].
pub fn tuple_size(name: Name) -> Option<usize> {
    let commas = name.text.strip_prefix('(')?.strip_suffix(')')?;
    Some(if commas.is_empty() { 0 } else { commas.len() + 1 })
}

known! {
    // Built in: these have special syntax, and no declaration in the library.
    "Gic.Types" {
        arrow = "->",
        /// Both the type and the empty list.
        list = "[]",
        cons = ":",
    }
    "Gic.Types" {
        /// The class of equality constraints. The type checker declares it.
        equality = "~",
        type_kind = "Type",
        constraint_kind = "Constraint",
        symbol_kind = "Symbol",
        int = "Int",
        float = "Float",
        double = "Double",
        char = "Char",
        io = "IO",
        bytes = "Bytes",
        /// What a type variable that nothing constrains becomes.
        any = "Any",
        bool = "Bool",
        false_ = "False",
        true_ = "True",
        ordering = "Ordering",
        lt = "LT",
        eq = "EQ",
        gt = "GT",
        integer = "Integer",
        /// `Small !Int`, the first constructor of `Integer`.
        small_integer = "Small",
        /// `newtype Word = Word Int`.
        word = "Word",
        /// `data Ratio a = !a :% !a`.
        ratio = "Ratio",
        ratio_constructor = ":%",
    }
    "Gic.ST" {
        run_st = "runST",
    }
    "Gic.List" {
        split_at = "splitAt",
        lines = "lines",
        words = "words",
    }
    "Gic.Base" {
        string = "String",
        eq_class = "Eq",
        equal = "==",
        ord_class = "Ord",
        compare = "compare",
        functor_class = "Functor",
        fmap = "fmap",
        pure = "pure",
        ap = "<*>",
        lift_a2 = "liftA2",
        monad_class = "Monad",
        bind = ">>=",
        then = ">>",
        monad_fail_class = "MonadFail",
        fail = "fail",
        is_string_class = "IsString",
        from_string = "fromString",
        otherwise = "otherwise",
        and = "&&",
        apply = "$",
        compose = ".",
        error = "error",
        /// `(a -> b -> b) -> b -> [a] -> b`
        foldr = "foldr",
        /// `(forall b. (a -> b -> b) -> b -> b) -> [a]`
        build = "build",
        /// `String -> String -> Bool`
        equal_strings = "eqString",
        /// `Bytes -> String`: decodes a literal. Surrogates are encoded like other code points.
        unpack_string = "unpackString",
        /// `Bytes -> String -> String`: decodes a literal in front of a string.
        unpack_append = "unpackAppend",
        append = "++",
        /// `String -> a`, as are the next four. The argument is the whole message.
        match_error = "patternMatchError",
        selector_error = "recordSelectorError",
        construction_error = "recordConstructionError",
        update_error = "recordUpdateError",
        method_error = "noMethodError",
        /// `class Coercible a b`, with no methods. The type checker solves it.
        coercible_class = "Coercible",
        /// `class HasField (x :: Symbol) r a | x r -> a where getField :: r -> a`
        has_field_class = "HasField",
        get_field = "getField",
        not_equal = "/=",
        less = "<",
        less_equal = "<=",
        greater = ">",
        greater_equal = ">=",
        max = "max",
        min = "min",
        not = "not",
    }
    "Gic.Integer" {
        /// `Bool -> Bytes -> Integer`: whether it is negative, and the magnitude in little-endian
        /// bytes, padded to a multiple of eight. For literals that do not fit in an `Int`.
        big_literal = "integerLiteral",
    }
    "Gic.Num" {
        num_class = "Num",
        from_integer = "fromInteger",
        negate = "negate",
        minus = "-",
    }
    "Gic.Enum" {
        enum_class = "Enum",
        bounded_class = "Bounded",
        enum_from = "enumFrom",
        enum_from_then = "enumFromThen",
        enum_from_to = "enumFromTo",
        enum_from_then_to = "enumFromThenTo",
        succ = "succ",
        pred = "pred",
        to_enum = "toEnum",
        from_enum = "fromEnum",
        min_bound = "minBound",
        max_bound = "maxBound",
        derived_succ = "derivedSucc",
        derived_pred = "derivedPred",
        derived_to_enum = "derivedToEnum",
        derived_enum_from_to = "derivedEnumFromTo",
        derived_enum_from_then = "derivedEnumFromThen",
    }
    "Gic.Show" {
        show_class = "Show",
        shows_prec = "showsPrec",
        show = "show",
        show_string = "showString",
        derived_shows = "derivedShows",
        derived_part = "derivedPart",
    }
    "Gic.Real" {
        real_class = "Real",
        integral_class = "Integral",
        fractional_class = "Fractional",
        real_frac_class = "RealFrac",
        from_rational = "fromRational",
    }
    "Gic.Float" {
        floating_class = "Floating",
        real_float_class = "RealFloat",
    }
    "Gic.Read" {
        read_class = "Read",
        read_prec = "readPrec",
        read_list = "readList",
        read_list_prec = "readListPrec",
        read_list_default = "readListDefault",
        read_list_prec_default = "readListPrecDefault",
        derived_read = "derivedRead",
        derived_nullary = "derivedNullary",
        derived_argument = "derivedArgument",
        derived_field = "derivedField",
        derived_constructor = "derivedConstructor",
    }
    "Gic.Ix" {
        ix_class = "Ix",
        range = "range",
        index = "index",
        unsafe_index = "unsafeIndex",
        in_range = "inRange",
        unsafe_range_size = "unsafeRangeSize",
    }
    "Gic.Monoid" {
        semigroup_class = "Semigroup",
        monoid_class = "Monoid",
        mempty = "mempty",
        mappend = "mappend",
    }
    "Gic.Foldable" {
        foldable_class = "Foldable",
        foldable_foldr = "foldr",
        fold_map = "foldMap",
        null = "null",
        foldable_all = "all",
    }
    "Gic.Traversable" {
        traversable_class = "Traversable",
        traverse = "traverse",
    }
    "Gic.Typeable" {
        /// `class Typeable (a :: k) where typeRepOf :: TypeRep`. The type checker solves it.
        typeable_class = "Typeable",
        type_rep_of = "typeRepOf",
        /// `String -> String -> TypeRep`, from a type constructor's module and name.
        constructor_rep = "constructorRep",
        /// `TypeRep -> TypeRep -> TypeRep`
        application_rep = "applicationRep",
    }
    "Gic.IO" {
        /// `Show a => a -> IO ()`
        print = "print",
    }
    "Gic.Sequence.Ends" {
        sequence = "Seq",
        empty_sequence = "empty",
        add_first = "<|",
        add_last = "|>",
        match_empty_sequence = "matchEmpty",
        match_first = "matchFirst",
        match_last = "matchLast",
    }
    "Gic.Main" {
        /// `IO a -> IO ()`: runs `main`, reports an uncaught exception and flushes the handles.
        run_main = "runMain",
    }
}
