module Names where

greeting = revrse "olleh"
