//! Lambda lifting, defunctionalization, NVIL and lazy activation records.
