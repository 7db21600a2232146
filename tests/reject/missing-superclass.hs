-- Checks that an instance needs those of its superclasses.
data Size = Small | Large
  deriving Ord

main = print (Small < Large)
