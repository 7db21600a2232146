module Parse where
