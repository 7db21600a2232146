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
                    "PatternSignatures" => Some(Extension::ScopedTypeVariables),
                    _ => None,
                }
            }
        }
    };
}

extensions! {
    AllowAmbiguousTypes BlockArguments Cpp DataKinds DeriveAnyClass ExtendedDefaultRules FlexibleContexts
    GADTs GeneralizedNewtypeDeriving ImplicitPrelude IncoherentInstances MagicHash MonoLocalBinds
    MonomorphismRestriction NPlusKPatterns NamedWildCards NegativeLiterals NondecreasingIndentation
    OverlappingInstances OverloadedRecordDot OverloadedStrings PartialTypeSignatures ScopedTypeVariables
    StarIsType Strict StrictData UndecidableInstances UnicodeSyntax
}

/// Extensions whose syntax cannot be misread, or that change nothing here: on or off, gic does the same.
const ALWAYS_ACCEPTED: &str = "AutoDeriveTypeable BangPatterns BinaryLiterals ConstrainedClassMethods \
    ConstraintKinds CUSKs DatatypeContexts DeepSubsumption DefaultSignatures DeriveDataTypeable \
    DeriveFoldable DeriveFunctor DeriveGeneric DeriveLift DeriveTraversable DerivingStrategies DerivingVia \
    DisambiguateRecordFields DoAndIfThenElse EmptyCase EmptyDataDecls EmptyDataDeriving \
    ExistentialQuantification ExplicitForAll ExplicitNamespaces FlexibleInstances ForeignFunctionInterface \
    FunctionalDependencies GADTSyntax HexFloatLiterals ImportQualifiedPost InstanceSigs InterruptibleFFI \
    JavaScriptFFI KindSignatures LambdaCase LiberalTypeSynonyms MonadFailDesugaring MonoPatBinds \
    MultiParamTypeClasses MultiWayIf NamedFieldPuns NullaryTypeClasses NumericUnderscores PackageImports \
    PatternGuards PolyKinds PolymorphicComponents PostfixOperators Rank2Types RankNTypes RecordPuns \
    RecordWildCards RelaxedPolyRec RoleAnnotations Safe StandaloneDeriving StandaloneKindSignatures \
    TraditionalRecordSyntax Trustworthy TupleSections TypeApplications TypeOperators TypeSynonymInstances \
    Unsafe ViewPatterns";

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
    on: u64,
    /// Those that were named, which a later choice of language leaves alone.
    chosen: u64,
}

impl Default for Extensions {
    fn default() -> Extensions {
        Extensions { on: language("GHC2021"), chosen: 0 }
    }
}

/// Why a name is not an extension that can be turned on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtensionError {
    pub message: String,
    pub hint: Option<String>,
}

fn bits(extensions: &[Extension]) -> u64 {
    extensions.iter().fold(0, |bits, &extension| bits | 1 << extension as u64)
}

fn language(name: &str) -> u64 {
    use Extension::*;
    bits(&[ImplicitPrelude, MonomorphismRestriction, StarIsType])
        | match name {
            "Haskell98" => bits(&[NPlusKPatterns, NondecreasingIndentation]),
            "Haskell2010" => 0,
            "GHC2024" => language("GHC2021") | bits(&[DataKinds, MonoLocalBinds]),
            // GHC accepts nondecreasing indentation when no language is named.
            _ => bits(&[
                FlexibleContexts,
                GeneralizedNewtypeDeriving,
                NamedWildCards,
                NondecreasingIndentation,
                ScopedTypeVariables,
            ]),
        }
}

fn implied(extension: Extension) -> &'static [Extension] {
    use Extension::*;
    match extension {
        GADTs => &[MonoLocalBinds],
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

    /// Obeys one name of a `LANGUAGE` pragma or an `-X` flag: `GADTs`, `NoImplicitPrelude`, `Haskell98`.
    pub fn apply(&mut self, name: &str) -> Result<(), ExtensionError> {
        let negated = name.strip_prefix("No").unwrap_or("-");
        if LANGUAGES.contains(&name) {
            self.on = self.on & self.chosen | language(name) & !self.chosen;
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
