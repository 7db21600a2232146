module Start (start) where

import qualified Columns.Format as Columns
import Data.Typeable (cast, typeOf)
import Data.Version (showVersion)
import Ledger.Entries (totals)
import qualified Ledger.Map as Map
import Money (wordSize)
import qualified Money.Format as Money
import Paths_ledger (getDataFileName, version)

start :: IO ()
start = do
  putStrLn (TITLE ++ " " ++ showVersion version ++ " " ++ CURRENT_PACKAGE_VERSION)
  entries <- readFile =<< getDataFileName "entries.txt"
  mapM_ (putStrLn . Columns.format Money.format) (Map.toList (totals entries))
  print (Money.Style, Columns.Style 3, typeOf Money.Style == typeOf (Columns.Style 3))
  print (cast Money.Style :: Maybe Columns.Style)
  print (VERSION_money, wordSize)
#if MIN_VERSION_money(2,1,3) && !MIN_VERSION_money(2,2,0) && MIN_VERSION_base(4,18,0) && __GLASGOW_HASKELL__ == 906
  putStrLn "the versions are as planned"
#endif
#ifdef CENTS
  putStrLn "a macro of another package is defined"
#endif
