//! Each exported format, read back.
