-- | Evaluating values completely.
module Control.DeepSeq
  ( NFData (..), deepseq, force, ($!!), (<$!!>), rwhnf
  , NFData1 (..), rnf1, NFData2 (..), rnf2
  ) where

import Control.Applicative (Const (..), ZipList)
import Data.Complex (Complex (..))
import Data.Functor.Identity (Identity)
import Data.IORef (IORef)
import Data.Int
import Data.List.NonEmpty (NonEmpty)
import Data.Monoid
import Data.Ord (Down (..))
import Data.Proxy (Proxy)
import Data.Ratio (Ratio, denominator, numerator)
import Data.STRef (STRef)
import Data.Semigroup qualified as Semigroup
import Data.Void (Void)
import Data.Word
import Gic.NFData
import Numeric.Natural (Natural)
import System.Exit (ExitCode (..))

infixr 0 `deepseq`, $!!
infixl 4 <$!!>

-- | Evaluates the first argument completely, and gives the second.
deepseq :: NFData a => a -> b -> b
deepseq x result = rnf x `seq` result

-- | A value that is evaluated completely as soon as it is evaluated at all.
force :: NFData a => a -> a
force x = x `deepseq` x

-- | Applies a function to a completely evaluated argument.
($!!) :: NFData a => (a -> b) -> a -> b
f $!! x = x `deepseq` f x

-- | Like '<$>', but evaluates the result completely.
(<$!!>) :: (Monad m, NFData b) => (a -> b) -> m a -> m b
f <$!!> action = action >>= \x -> return $!! f x

-- | Evaluates only the outermost constructor: 'rnf' for a type without lazy fields.
rwhnf :: a -> ()
rwhnf !_ = ()

-- | Containers that can be evaluated completely, given how to evaluate an element.
class NFData1 f where
  liftRnf :: (a -> ()) -> f a -> ()

rnf1 :: (NFData1 f, NFData a) => f a -> ()
rnf1 = liftRnf rnf

-- | Like 'NFData1', for two types of element.
class NFData2 p where
  liftRnf2 :: (a -> ()) -> (b -> ()) -> p a b -> ()

rnf2 :: (NFData2 p, NFData a, NFData b) => p a b -> ()
rnf2 = liftRnf2 rnf rnf

instance NFData Bool where rnf = rwhnf
instance NFData Ordering where rnf = rwhnf
instance NFData () where rnf = rwhnf
instance NFData Char where rnf = rwhnf
instance NFData Int where rnf = rwhnf
instance NFData Int8 where rnf = rwhnf
instance NFData Int16 where rnf = rwhnf
instance NFData Int32 where rnf = rwhnf
instance NFData Int64 where rnf = rwhnf
instance NFData Integer where rnf = rwhnf
instance NFData Word where rnf = rwhnf
instance NFData Word8 where rnf = rwhnf
instance NFData Word16 where rnf = rwhnf
instance NFData Word32 where rnf = rwhnf
instance NFData Word64 where rnf = rwhnf
instance NFData Natural where rnf = rwhnf
instance NFData Float where rnf = rwhnf
instance NFData Double where rnf = rwhnf
instance NFData Void where rnf = rwhnf
instance NFData All where rnf = rwhnf
instance NFData Any where rnf = rwhnf
instance NFData (a -> b) where rnf = rwhnf
instance NFData (Proxy a) where rnf = rwhnf
instance NFData (IORef a) where rnf = rwhnf
instance NFData (STRef s a) where rnf = rwhnf

instance NFData ExitCode where
  rnf ExitSuccess = ()
  rnf (ExitFailure code) = rnf code

instance NFData a => NFData (Ratio a) where
  rnf x = numerator x `deepseq` rnf (denominator x)

instance NFData a => NFData (Complex a) where
  rnf (real :+ imaginary) = real `deepseq` rnf imaginary

instance (NFData a, NFData b) => NFData (Semigroup.Arg a b) where
  rnf (Semigroup.Arg a b) = a `deepseq` rnf b

instance NFData a => NFData (Const a b) where
  rnf = rnf . getConst

instance (NFData a, NFData b) => NFData (Either a b) where
  rnf = rnf2

instance NFData a => NFData (Maybe a) where rnf = rnf1
instance NFData a => NFData (NonEmpty a) where rnf = rnf1
instance NFData a => NFData (Identity a) where rnf = rnf1
instance NFData a => NFData (ZipList a) where rnf = rnf1
instance NFData a => NFData (Down a) where rnf = rnf1
instance NFData a => NFData (Sum a) where rnf = rnf1
instance NFData a => NFData (Product a) where rnf = rnf1
instance NFData a => NFData (Dual a) where rnf = rnf1
instance NFData a => NFData (First a) where rnf = rnf1
instance NFData a => NFData (Last a) where rnf = rnf1
instance NFData a => NFData (Semigroup.Min a) where rnf = rnf1
instance NFData a => NFData (Semigroup.Max a) where rnf = rnf1
instance NFData a => NFData (Semigroup.First a) where rnf = rnf1
instance NFData a => NFData (Semigroup.Last a) where rnf = rnf1

-- | 'liftRnf' for a container that holds nothing but its elements.
eachElement :: Foldable f => (a -> ()) -> f a -> ()
eachElement f = foldr (\x rest -> f x `seq` rest) ()

instance NFData1 [] where liftRnf = eachElement
instance NFData1 Maybe where liftRnf = eachElement
instance NFData1 NonEmpty where liftRnf = eachElement
instance NFData1 Identity where liftRnf = eachElement
instance NFData1 ZipList where liftRnf = eachElement
instance NFData1 Sum where liftRnf = eachElement
instance NFData1 Product where liftRnf = eachElement
instance NFData1 Dual where liftRnf = eachElement
instance NFData1 First where liftRnf = eachElement
instance NFData1 Last where liftRnf = eachElement
instance NFData1 Semigroup.Min where liftRnf = eachElement
instance NFData1 Semigroup.Max where liftRnf = eachElement
instance NFData1 Semigroup.First where liftRnf = eachElement
instance NFData1 Semigroup.Last where liftRnf = eachElement
instance NFData1 Down where liftRnf f (Down x) = f x
instance NFData a => NFData1 (Either a) where liftRnf = liftRnf2 rnf
instance NFData a => NFData1 ((,) a) where liftRnf = liftRnf2 rnf

instance NFData2 Either where liftRnf2 = either
instance NFData2 (,) where liftRnf2 f g (a, b) = f a `seq` g b
instance NFData2 Const where liftRnf2 f _ = f . getConst

instance (NFData a, NFData b) => NFData (a, b) where
  rnf (a, b) = rnf a `seq` rnf b

instance (NFData a, NFData b, NFData c) => NFData (a, b, c) where
  rnf (a, b, c) = rnf a `seq` rnf b `seq` rnf c

instance (NFData a, NFData b, NFData c, NFData d) => NFData (a, b, c, d) where
  rnf (a, b, c, d) = rnf a `seq` rnf b `seq` rnf c `seq` rnf d

instance (NFData a, NFData b, NFData c, NFData d, NFData e) => NFData (a, b, c, d, e) where
  rnf (a, b, c, d, e) = rnf a `seq` rnf b `seq` rnf c `seq` rnf d `seq` rnf e

instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f) =>
  NFData (a, b, c, d, e, f) where
  rnf (a, b, c, d, e, f) = rnf a `seq` rnf b `seq` rnf c `seq` rnf d `seq` rnf e `seq` rnf f

instance (NFData a, NFData b, NFData c, NFData d, NFData e, NFData f, NFData g) =>
  NFData (a, b, c, d, e, f, g) where
  rnf (a, b, c, d, e, f, g) = rnf a `seq` rnf b `seq` rnf c `seq` rnf d `seq` rnf e `seq` rnf f `seq` rnf g
