//! The YAML, TOML and JSON converter of boco.
