//! The primitives: the one table of their names, types and effects.
//!
//! The library's `Gic.Prim` module is generated from it. Strictness follows from the type: a
//! primitive evaluates every argument whose type is not a bare variable, unless it is `Expanded`.
//! None checks its arguments: an index out of range or a zero divisor is the library's fault.

use serde::{Deserialize, Serialize};

/// In order of strength.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Cannot fail, so it may be dropped or run early.
    Pure,
    /// Pure, but safe only after the library's own checks: it may be dropped, never run early.
    Guarded,
    /// Reads or allocates mutable memory. It may be dropped, never moved.
    Reads,
    /// Changes mutable memory.
    Writes,
    /// Can be seen outside the program, or changes the flow of control.
    External,
    /// Stands for a small Core term, which replaces it when types are erased.
    Expanded,
}

macro_rules! primitives {
    ($($(#[$doc:meta])* $variant:ident $name:literal $effect:ident $ty:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Primitive {
            $($(#[$doc])* $variant,)*
        }

        impl Primitive {
            pub const ALL: &[Primitive] = &[$(Primitive::$variant,)*];

            /// Its name in `Gic.Prim`.
            pub fn name(self) -> &'static str {
                match self { $(Primitive::$variant => $name,)* }
            }

            /// Its Haskell type.
            pub fn signature(self) -> &'static str {
                match self { $(Primitive::$variant => $ty,)* }
            }

            pub fn effect(self) -> Effect {
                match self { $(Primitive::$variant => Effect::$effect,)* }
            }
        }
    };
}

primitives! {
    Seq "seq" Expanded "a -> b -> b";
    /// Like `seq`, but the second argument is never evaluated first.
    OrderedSeq "pseq" Expanded "a -> b -> b";
    UnsafeCoerce "unsafeCoerce" Expanded "a -> b";
    /// Only between types that always have the same representation, whatever the path taken.
    Coerce "changeType" Expanded "a -> b";
    /// Promises that a lambda is applied at most once, so that work may move into it.
    OneShot "oneShot" Expanded "(a -> b) -> a -> b";
    ReturnIo "returnIO" Expanded "a -> IO a";
    BindIo "bindIO" Expanded "IO a -> (a -> IO b) -> IO b";
    /// Runs an action when its result is demanded, and evaluates that result.
    RunIo "runIO" Expanded "IO a -> a";
    /// Evaluates its argument at this point in the sequence of effects, and no earlier.
    Evaluate "evaluateIO" Expanded "a -> IO a";
    /// The position of a value's constructor in its declaration. Not for `Integer`, nor for a type
    /// with one constructor.
    ConstructorIndex "constructorIndex" Pure "Strict a -> Int";
    /// The constructor at a position, in a type whose constructors all have no fields.
    ConstructorAt "constructorAt" Pure "Int -> Strict a";
    /// Whether two references or arrays are one object. For other values, `False` proves nothing.
    SameObject "sameObject" Pure "Strict a -> Strict a -> Bool";

    /// Whether forcing a value would run no code. `False` proves nothing, so no result may depend on it.
    IsEvaluated "isEvaluated" Pure "a -> Bool";

    /// Throws from pure code. `Raised`'s first constructor, which has no fields, is what the runtime
    /// throws when a value depends on itself.
    Raise "raise" External "Raised -> a";
    RaiseIo "raiseIO" External "Raised -> IO a";
    Catch "catchIO" External "IO a -> (Raised -> IO a) -> IO a";

    IntAdd "intAdd" Pure "Int -> Int -> Int";
    IntSubtract "intSubtract" Pure "Int -> Int -> Int";
    IntMultiply "intMultiply" Pure "Int -> Int -> Int";
    /// The divisor is not 0, and the quotient fits.
    IntQuot "intQuot" Guarded "Int -> Int -> Int";
    /// The divisor is neither 0 nor -1.
    IntRem "intRem" Guarded "Int -> Int -> Int";
    IntAnd "intAnd" Pure "Int -> Int -> Int";
    IntOr "intOr" Pure "Int -> Int -> Int";
    IntXor "intXor" Pure "Int -> Int -> Int";
    /// Shifts take their count modulo 64.
    IntShiftLeft "intShiftLeft" Pure "Int -> Int -> Int";
    IntShiftRight "intShiftRight" Pure "Int -> Int -> Int";
    IntPopCount "intPopCount" Pure "Int -> Int";
    IntLeadingZeros "intLeadingZeros" Pure "Int -> Int";
    IntTrailingZeros "intTrailingZeros" Pure "Int -> Int";
    IntEqual "intEqual" Pure "Int -> Int -> Bool";
    IntNotEqual "intNotEqual" Pure "Int -> Int -> Bool";
    IntLess "intLess" Pure "Int -> Int -> Bool";
    IntLessEqual "intLessEqual" Pure "Int -> Int -> Bool";
    /// The `word` primitives read an `Int` as unsigned.
    WordQuot "wordQuot" Guarded "Int -> Int -> Int";
    WordRem "wordRem" Guarded "Int -> Int -> Int";
    WordShiftRight "wordShiftRight" Pure "Int -> Int -> Int";
    /// The upper half of the 128-bit product: one instruction on native, four products on Wasm.
    WordMultiplyHigh "wordMultiplyHigh" Pure "Int -> Int -> Int";
    WordLess "wordLess" Pure "Int -> Int -> Bool";
    WordLessEqual "wordLessEqual" Pure "Int -> Int -> Bool";
    /// 1 for `True` and 0 for `False`, without a branch.
    BoolToInt "boolToInt" Expanded "Bool -> Int";
    CharToInt "charToInt" Expanded "Char -> Int";
    IntToChar "intToChar" Expanded "Int -> Char";

    DoubleAdd "doubleAdd" Pure "Double -> Double -> Double";
    DoubleSubtract "doubleSubtract" Pure "Double -> Double -> Double";
    DoubleMultiply "doubleMultiply" Pure "Double -> Double -> Double";
    DoubleDivide "doubleDivide" Pure "Double -> Double -> Double";
    DoubleNegate "doubleNegate" Pure "Double -> Double";
    DoubleAbs "doubleAbs" Pure "Double -> Double";
    DoubleSqrt "doubleSqrt" Pure "Double -> Double";
    DoubleFloor "doubleFloor" Pure "Double -> Double";
    DoubleCeiling "doubleCeiling" Pure "Double -> Double";
    /// Rounds to a whole number, with ties to even.
    DoubleNearest "doubleNearest" Pure "Double -> Double";
    DoubleEqual "doubleEqual" Pure "Double -> Double -> Bool";
    DoubleLess "doubleLess" Pure "Double -> Double -> Bool";
    DoubleLessEqual "doubleLessEqual" Pure "Double -> Double -> Bool";
    IntToDouble "intToDouble" Pure "Int -> Double";
    /// Truncates. It saturates at the bounds of `Int`, and gives 0 for NaN.
    DoubleToInt "doubleToInt" Pure "Double -> Int";
    DoubleToBits "doubleToBits" Pure "Double -> Int";
    DoubleFromBits "doubleFromBits" Pure "Int -> Double";

    FloatAdd "floatAdd" Pure "Float -> Float -> Float";
    FloatSubtract "floatSubtract" Pure "Float -> Float -> Float";
    FloatMultiply "floatMultiply" Pure "Float -> Float -> Float";
    FloatDivide "floatDivide" Pure "Float -> Float -> Float";
    FloatNegate "floatNegate" Pure "Float -> Float";
    FloatAbs "floatAbs" Pure "Float -> Float";
    FloatSqrt "floatSqrt" Pure "Float -> Float";
    FloatEqual "floatEqual" Pure "Float -> Float -> Bool";
    FloatLess "floatLess" Pure "Float -> Float -> Bool";
    FloatLessEqual "floatLessEqual" Pure "Float -> Float -> Bool";
    FloatToDouble "floatToDouble" Pure "Float -> Double";
    /// Rounds to the nearest, with ties to even.
    DoubleToFloat "doubleToFloat" Pure "Double -> Float";
    /// The bits are the low half of the `Int`. The first clears the high half, and the second ignores it.
    FloatToBits "floatToBits" Pure "Float -> Int";
    FloatFromBits "floatFromBits" Pure "Int -> Float";

    NewRef "newRef" Reads "a -> IO (Ref a)";
    ReadRef "readRef" Reads "Ref a -> IO a";
    WriteRef "writeRef" Writes "Ref a -> a -> IO ()";

    NewSlots "newSlots" Reads "Int -> a -> IO (Slots a)";
    SlotCount "slotCount" Pure "Slots a -> Int";
    /// Fetches an element without evaluating it.
    ReadSlot "readSlot" Reads "Slots a -> Int -> IO a";
    WriteSlot "writeSlot" Writes "Slots a -> Int -> a -> IO ()";
    /// For slots that no longer change.
    IndexSlot "indexSlot" Guarded "Slots a -> Int -> a";
    /// Source, offset, target, offset, count. The ranges may overlap.
    CopySlots "copySlots" Writes "Slots a -> Int -> Slots a -> Int -> Int -> IO ()";

    /// Filled with zeros.
    NewBytes "newBytes" Reads "Int -> IO Bytes";
    /// Filled with anything. Each byte must be written before it is read.
    NewRawBytes "newRawBytes" Reads "Int -> IO Bytes";
    ByteCount "byteCount" Pure "Bytes -> Int";
    /// Source, offset, target, offset, count, all in bytes. The ranges may overlap.
    CopyBytes "copyBytes" Writes "Bytes -> Int -> Bytes -> Int -> Int -> IO ()";
    /// Indices count elements of the width that is accessed. Narrow reads are unsigned.
    Read8 "read8" Reads "Bytes -> Int -> IO Int";
    Read16 "read16" Reads "Bytes -> Int -> IO Int";
    Read32 "read32" Reads "Bytes -> Int -> IO Int";
    Read64 "read64" Reads "Bytes -> Int -> IO Int";
    Write8 "write8" Writes "Bytes -> Int -> Int -> IO ()";
    Write16 "write16" Writes "Bytes -> Int -> Int -> IO ()";
    Write32 "write32" Writes "Bytes -> Int -> Int -> IO ()";
    Write64 "write64" Writes "Bytes -> Int -> Int -> IO ()";
    /// For bytes that no longer change.
    Index8 "index8" Guarded "Bytes -> Int -> Int";
    Index16 "index16" Guarded "Bytes -> Int -> Int";
    Index32 "index32" Guarded "Bytes -> Int -> Int";
    Index64 "index64" Guarded "Bytes -> Int -> Int";
    /// The UTF-8 of a string literal, as static data. The argument must be the literal itself.
    LiteralBytes "literalBytes" Expanded "[Char] -> Bytes";

    /// The target, two sources and a count of 64-bit limbs, least significant first. A run of limbs is an
    /// array and an index. The target is a source, or is apart from it. Gives the carry or the borrow.
    LimbsAdd "limbsAdd" Writes "Bytes -> Int -> Bytes -> Int -> Bytes -> Int -> Int -> IO Int";
    LimbsSubtract "limbsSubtract" Writes "Bytes -> Int -> Bytes -> Int -> Bytes -> Int -> Int -> IO Int";
    /// The target, a source, a count and an unsigned factor. Stores the product, and gives the limb that does not fit.
    LimbsScale "limbsScale" Writes "Bytes -> Int -> Bytes -> Int -> Int -> Int -> IO Int";
    /// The target, and two sources that are apart from it, each with its count. Multiplies row by row.
    LimbsMultiply "limbsMultiply" Writes "Bytes -> Int -> Bytes -> Int -> Int -> Bytes -> Int -> Int -> IO ()";
    /// Long division. It takes the quotient and its count, the dividend with its bits inverted, the divisor and its
    /// count, and the reciprocal of the divisor's top limb. `Gic.Integer.Divide` says what they must satisfy.
    LimbsDivide "limbsDivide" Writes "Bytes -> Int -> Int -> Bytes -> Int -> Bytes -> Int -> Int -> Int -> IO ()";

    /// Descriptor, buffer, offset, count. A system call that fails gives minus WASI's error number,
    /// on both targets.
    SystemRead "systemRead" External "Int -> Bytes -> Int -> Int -> IO Int";
    SystemWrite "systemWrite" External "Int -> Bytes -> Int -> Int -> IO Int";
    /// A UTF-8 path that fills the bytes, and a mode: 0 read, 1 write, 2 append, 3 read and write.
    SystemOpen "systemOpen" External "Bytes -> Int -> IO Int";
    SystemClose "systemClose" External "Int -> IO Int";
    /// Descriptor, offset, and origin: 0 start, 1 here, 2 end. Gives the new position.
    SystemSeek "systemSeek" External "Int -> Int -> Int -> IO Int";
    /// Descriptor and question: 0 size, 1 whether it is a terminal, 2 whether it is a regular file,
    /// 3 device, 4 inode.
    SystemStatus "systemStatus" External "Int -> Int -> IO Int";
    SystemResize "systemResize" External "Int -> Int -> IO Int";
    /// The arguments (0), with the program's name first, or the environment (1), each ended by a
    /// zero byte. Gives their total size, and fills the buffer only if that fits.
    SystemStrings "systemStrings" External "Int -> Bytes -> IO Int";
    /// Nanoseconds of processor time.
    SystemCpuTime "systemCpuTime" External "IO Int";
    /// Has the runtime write a descriptor's buffer out if the heap is exhausted. The first 8 bytes
    /// hold the count of pending bytes, which follow them. The buffer has at least 8,192 bytes.
    /// Closing the descriptor ends this.
    SystemGuardBuffer "systemGuardBuffer" External "Int -> Bytes -> IO ()";
    SystemExit "systemExit" External "Int -> IO a";

    /// Calls the C function with this number, on the 8-byte slots of a buffer. Gives the result's bits.
    ForeignCall "foreignCall" External "Int -> Bytes -> IO Int";
    /// These put a buffer, or a function that foreign code may enter, in one of the runtime's roots.
    ForeignRoot "foreignRoot" External "Int -> Bytes -> IO ()";
    ForeignServe "foreignServe" External "Int -> (Int -> IO ()) -> IO ()";
    /// Exchanges all that remains to be done with what a reference holds. `()` is nothing to do.
    ForeignSwitch "foreignSwitch" External "Ref () -> IO ()";
    /// Has the collector report the handle with this number when the reference dies.
    ForeignWatch "foreignWatch" External "Int -> Ref Int -> IO ()";
    /// Gives the collector a larger table for that, with 8 bytes for each handle.
    ForeignWatchIn "foreignWatchIn" External "Bytes -> IO ()";
}

impl Primitive {
    pub fn named(name: &str) -> Option<Primitive> {
        Primitive::ALL.iter().copied().find(|primitive| primitive.name() == name)
    }
}

/// The source of `Gic.Prim`. In the table, `Strict a` marks a variable that is evaluated.
pub fn module_source() -> String {
    let mut source =
        "{-# LANGUAGE NoImplicitPrelude #-}\nmodule Gic.Prim where\nimport Gic.Types\n".to_owned();
    source += "infixr 0 `seq`, `pseq`\n";
    for primitive in Primitive::ALL {
        let (name, signature) = (primitive.name(), primitive.signature().replace("Strict ", ""));
        source += &format!("foreign import prim \"{name}\" {name} :: {signature}\n");
    }
    source
}
