//! Programming by example runs.
