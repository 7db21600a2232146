//! Imports, exports, scopes and fixity.
