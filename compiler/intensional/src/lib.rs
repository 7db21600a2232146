//! From a higher-order program to lazy activation records, in the steps of the papers: lambda
//! lifting, modular defunctionalization, the generalized intensional transformation, and thinning.

mod defunctionalize;
pub mod lar;
mod lift;
pub mod nvil;

pub use defunctionalize::defunctionalize;
pub use lift::lift;
