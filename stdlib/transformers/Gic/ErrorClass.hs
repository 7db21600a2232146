-- | The class behind @ErrorT@, and the instances for 'Either' that come with every class of mtl.
module Gic.ErrorClass (Error (..), ErrorList (..)) where

import Control.Applicative
import Control.Monad

-- | Errors that can be made from a message. Define either method.
class Error a where
  noMsg :: a
  noMsg = strMsg ""

  strMsg :: String -> a
  strMsg _ = noMsg

-- | The elements of lists that are errors.
class ErrorList a where
  listMsg :: String -> [a]

instance ErrorList Char where
  listMsg = id

instance ErrorList a => Error [a] where
  strMsg = listMsg

instance Error IOError where
  strMsg = userError

instance Error e => Alternative (Either e) where
  empty = Left noMsg
  (<|>) = (<>)

instance Error e => MonadPlus (Either e)
