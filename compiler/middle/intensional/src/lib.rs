//! From a higher-order program to lazy activation records, in the steps of the papers: lambda
//! lifting, modular defunctionalization, the generalized intensional transformation, and thinning.

mod defunctionalize;
mod full_laziness;
pub mod lar;
mod lift;
pub mod nvil;

pub use defunctionalize::defunctionalize;
pub use full_laziness::float_free_expressions;
pub use lift::lift;
