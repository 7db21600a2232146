//! The language extensions that change what gic does, and the names of those that it accepts.

use serde::{Deserialize, Serialize};

macro_rules! extensions {
    ($($extension:ident)*) => {
        /// An extension that some pass asks about. Each is spelled as in a `LANGUAGE` pragma.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Extension {
            $($extension,)*
        }

        impl Extension {
            const NAMES: &[&str] = &[$(stringify!($extension),)* "CPP"];

            fn named(name: &str) -> Option<Extension> {
                match name {
                    $(stringify!($extension) => Some(Extension::$extension),)*
                    "CPP" => Some(Extension::Cpp),
                    "GeneralisedNewtypeDeriving" => Some(Extension::GeneralizedNewtypeDeriving),
                    "NullaryTypeClasses" => Some(Extension::MultiParamTypeClasses),
                    "RecordPuns" => Some(Extension::NamedFieldPuns),
                    "PatternSignatures" => Some(Extension::ScopedTypeVariables),
                    _ => None,
                }
            }
        }
    };
}

extensions! {
    AllowAmbiguousTypes BinaryLiterals BlockArguments Cpp DataKinds DeriveAnyClass ExtendedDefaultRules
    FlexibleContexts ForeignFunctionInterface GADTs GeneralizedNewtypeDeriving HexFloatLiterals
    ImplicitPrelude IncoherentInstances MagicHash MonoLocalBinds MonomorphismRestriction NPlusKPatterns
    NamedWildCards NegativeLiterals NondecreasingIndentation OverlappingInstances OverloadedRecordDot
    OverloadedStrings PartialTypeSignatures ScopedTypeVariables StarIsType Strict StrictData
    UndecidableInstances UnicodeSyntax

    // What these allow is accepted without them too, with a warning.
    BangPatterns DatatypeContexts DeepSubsumption DefaultSignatures DerivingStrategies DerivingVia EmptyCase
    ExistentialQuantification ExplicitForAll FlexibleInstances FunctionalDependencies GADTSyntax
    ImportQualifiedPost InstanceSigs KindSignatures LambdaCase MultiParamTypeClasses MultiWayIf
    NamedFieldPuns NumericUnderscores PackageImports RecordWildCards RoleAnnotations StandaloneDeriving
    StandaloneKindSignatures TraditionalRecordSyntax TupleSections TypeApplications ViewPatterns

    // These matter only for what they imply.
    LiberalTypeSynonyms PolyKinds PolymorphicComponents Rank2Types RankNTypes
}

/// Extensions that change nothing here: on or off, gic does the same.
const ALWAYS_ACCEPTED: &str = "AutoDeriveTypeable ConstrainedClassMethods ConstraintKinds CUSKs \
    DeriveDataTypeable DeriveFoldable DeriveFunctor DeriveGeneric DeriveLift DeriveTraversable \
    DisambiguateRecordFields DoAndIfThenElse EmptyDataDecls EmptyDataDeriving ExplicitNamespaces \
    InterruptibleFFI JavaScriptFFI MonadFailDesugaring MonoPatBinds PatternGuards PostfixOperators \
    RelaxedPolyRec Safe Trustworthy TypeOperators TypeSynonymInstances Unsafe";

/// GHC's extensions that gic lacks. Turning one off is accepted.
const UNSUPPORTED: &str = "AlternativeLayoutRule ApplicativeDo Arrows CApiFFI DoRec \
    DuplicateRecordFields ExtendedLiterals GHCForeignImportPrim ImplicitParams ImpredicativeTypes \
    LexicalNegation LinearTypes MonadComprehensions MultilineStrings NumDecimals OrPatterns \
    OverloadedLabels OverloadedLists OverloadedRecordUpdate ParallelArrays ParallelListComp PatternSynonyms \
    QualifiedDo QuantifiedConstraints QuasiQuotes RebindableSyntax RecursiveDo RequiredTypeArguments \
    StaticPointers TemplateHaskell TemplateHaskellQuotes TransformListComp TypeAbstractions TypeData \
    TypeFamilies TypeFamilyDependencies TypeInType UnboxedSums UnboxedTuples UndecidableSuperClasses \
    UnliftedDatatypes UnliftedFFITypes UnliftedNewtypes";

const LANGUAGES: [&str; 4] = ["Haskell98", "Haskell2010", "GHC2021", "GHC2024"];

/// A set of extensions. The default is GHC2021.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Extensions {
    on: u128,
    /// Those that were named, which a later choice of language leaves alone.
    chosen: u128,
    /// Whether the language is GHC2021 or a later one.
    modern: bool,
}

impl Default for Extensions {
    fn default() -> Extensions {
        Extensions { on: language("GHC2021"), chosen: 0, modern: true }
    }
}

/// Why a name is not an extension that can be turned on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtensionError {
    pub message: String,
    pub hint: Option<String>,
}

fn bits(extensions: &[Extension]) -> u128 {
    extensions.iter().fold(0, |bits, &extension| bits | 1 << extension as u128)
}

fn language(name: &str) -> u128 {
    use Extension::*;
    let haskell = bits(&[ImplicitPrelude, MonomorphismRestriction, StarIsType, TraditionalRecordSyntax]);
    let standard = haskell | bits(&[DatatypeContexts, DeepSubsumption]);
    match name {
        "Haskell98" => standard | bits(&[NPlusKPatterns, NondecreasingIndentation]),
        "Haskell2010" => standard | bits(&[ForeignFunctionInterface]),
        "GHC2024" => {
            language("GHC2021")
                | bits(&[DataKinds, DerivingStrategies, LambdaCase, MonoLocalBinds, RoleAnnotations])
        }
        _ => haskell | bits(GHC2021),
    }
}

const GHC2021: &[Extension] = {
    use Extension::*;
    &[
        BangPatterns,
        BinaryLiterals,
        EmptyCase,
        ExistentialQuantification,
        ExplicitForAll,
        FlexibleContexts,
        FlexibleInstances,
        ForeignFunctionInterface,
        GADTSyntax,
        GeneralizedNewtypeDeriving,
        HexFloatLiterals,
        ImportQualifiedPost,
        InstanceSigs,
        KindSignatures,
        MultiParamTypeClasses,
        NamedFieldPuns,
        NamedWildCards,
        NumericUnderscores,
        ScopedTypeVariables,
        StandaloneDeriving,
        StandaloneKindSignatures,
        TupleSections,
        TypeApplications,
    ]
};

fn implied(extension: Extension) -> &'static [Extension] {
    use Extension::*;
    match extension {
        DerivingVia => &[DerivingStrategies],
        ExistentialQuantification
        | LiberalTypeSynonyms
        | PolymorphicComponents
        | Rank2Types
        | RankNTypes
        | ScopedTypeVariables => &[ExplicitForAll],
        FunctionalDependencies => &[MultiParamTypeClasses],
        GADTs => &[GADTSyntax, MonoLocalBinds],
        PolyKinds => &[KindSignatures],
        Strict => &[StrictData],
        _ => &[],
    }
}

fn listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|entry| entry == name)
}

impl Extensions {
    pub fn has(self, extension: Extension) -> bool {
        self.on & bits(&[extension]) != 0
    }

    /// The same set without `ScopedTypeVariables`, if only the language had turned that on.
    pub(crate) fn without_default_scoping(self) -> Option<Extensions> {
        let scoping = bits(&[Extension::ScopedTypeVariables]);
        (self.on & !self.chosen & scoping != 0).then_some(Extensions { on: self.on & !scoping, ..self })
    }

    /// The same set with every form of number, if it lacks one.
    pub(crate) fn with_all_literals(self) -> Option<Extensions> {
        let on = self.on | bits(&[Extension::BinaryLiterals, Extension::HexFloatLiterals]);
        (on != self.on).then_some(Extensions { on, ..self })
    }

    /// Whether a `do` block may start in the column of the block around it. Before GHC2021, GHC allowed
    /// that by default.
    pub(crate) fn tolerates_nondecreasing_indentation(self) -> bool {
        let extension = Extension::NondecreasingIndentation;
        self.has(extension) || self.modern && self.chosen & bits(&[extension]) == 0
    }

    /// Obeys one name of a `LANGUAGE` pragma or an `-X` flag: `GADTs`, `NoImplicitPrelude`, `Haskell98`.
    pub fn apply(&mut self, name: &str) -> Result<(), ExtensionError> {
        let negated = name.strip_prefix("No").unwrap_or("-");
        if LANGUAGES.contains(&name) {
            self.on = self.on & self.chosen | language(name) & !self.chosen;
            self.modern = !matches!(name, "Haskell98" | "Haskell2010");
        } else if let Some(extension) = Extension::named(name) {
            let bits = bits(&[extension]) | bits(implied(extension));
            self.on |= bits;
            self.chosen |= bits;
        } else if let Some(extension) = Extension::named(negated) {
            self.on &= !bits(&[extension]);
            self.chosen |= bits(&[extension]);
        } else if listed(UNSUPPORTED, name) || name == "NoFieldSelectors" {
            let message = format!("gic does not support the extension `{name}`");
            return Err(ExtensionError { message, hint: None });
        } else if !(listed(ALWAYS_ACCEPTED, name)
            || listed(ALWAYS_ACCEPTED, negated)
            || listed(UNSUPPORTED, negated)
            || name == "FieldSelectors")
        {
            let known = Extension::NAMES.iter().copied().chain(ALWAYS_ACCEPTED.split(' ')).chain(LANGUAGES);
            let distance = |known: &str| strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase());
            let near = known
                .filter(|&known| known != "Cpp" && distance(known) <= 2)
                .min_by_key(|known| distance(known));
            let hint = near.map(|near| format!("did you mean `{near}`?"));
            return Err(ExtensionError { message: format!("unknown extension `{name}`"), hint });
        }
        Ok(())
    }
}
