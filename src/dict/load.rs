//! A user's dictionary, from its TOML.

use alloc::sync::Arc;

use super::compile::{Fault, compile};
use super::{Dictionary, Handle, builtin};
use crate::error::{Position, Result, error};
use crate::limits::Limits;

impl Dictionary {
    /// Reads a dictionary file, whose format `spec/dictionary.md` describes.
    ///
    /// # Errors
    /// [`Dictionary`](crate::ErrorKind::Dictionary), with the line and column of the fault.
    pub fn from_toml(source: &str) -> Result<Self> {
        Self::from_toml_within(source, &Limits::default())
    }

    /// The same under other limits. Parsing takes about 24 bytes for each of the file's, which count as a table.
    ///
    /// # Errors
    /// As for [`from_toml`](Self::from_toml), and [`Limit`](crate::ErrorKind::Limit).
    pub fn from_toml_within(source: &str, limits: &Limits) -> Result<Self> {
        limits.check_table(source.len().saturating_mul(24))?;
        let find = |name: &str| builtin::all().iter().find(|language| language.name() == name).map(Self::tables);
        let mut tables = compile(source, &|name| find(name).is_some()).map_err(|Fault(offset, message)| {
            let before = source.get(..offset).unwrap_or(source);
            let column = before.rsplit('\n').next().unwrap_or_default().chars().count() as u64 + 1;
            let line_column = Some((before.split('\n').count() as u64, column));
            error!(Dictionary, "{message}").at(Position { offset: offset as u64, line_column })
        })?;
        tables.nested = tables.documents.iter().filter_map(|key| find(tables.str(key.0))).collect();
        Ok(Self(Handle::Loaded(Arc::new(tables))))
    }
}
