//! See `emit::readouts`.
