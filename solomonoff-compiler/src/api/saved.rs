//! A compiled function as a `.solt` file.

use super::compiled::{Built, Compiled, Description};
use super::report::{self, Places};
use crate::backend::Encoded;
use crate::plan::draft::Layout;
use solomonoff_runtime::LoadError;
use solomonoff_runtime::private::SavedFile;
use std::borrow::Cow;

impl Compiled {
    /// The bytes of a `.solt` file, which [`load`](Self::load) and `Transducer::load` open, in
    /// this release and in every later one. They are the same on every machine.
    ///
    /// ```
    /// use solomonoff_compiler::{Compiled, Grammar};
    ///
    /// let file = Grammar::from_text(r#"replace('<':"&lt;")"#).compile()?.save();
    /// assert_eq!(Compiled::load(&file)?.apply("1 < 2")?, "1 &lt; 2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn save(&self) -> Vec<u8> {
        let info = self.describe(Places::FileNames).unwrap_or_default();
        SavedFile { table: &self.0.table.bytes, info: info.as_bytes(), edits: &self.0.edits }
            .write()
    }

    /// As [`save`](Self::save), with only what it takes to run, for firmware.
    #[must_use]
    pub fn save_stripped(&self) -> Vec<u8> {
        SavedFile { table: &self.0.table.bytes, ..SavedFile::default() }.write()
    }

    /// Opens a `.solt` file, and keeps it, or a copy of a slice. The result has no warnings, files or variables.
    ///
    /// # Errors
    /// A [`LoadError`] says what is wrong with the file.
    pub fn load<'f>(file: impl Into<Cow<'f, [u8]>>) -> Result<Compiled, LoadError> {
        Compiled::load_parts(file.into(), true)
    }

    /// The tables for edits can be most of a file, and copying them most of the time to load it.
    pub(super) fn load_parts(
        bytes: Cow<'_, [u8]>,
        with_edits: bool,
    ) -> Result<Compiled, LoadError> {
        let file = SavedFile::open(&bytes)?;
        let info = str::from_utf8(file.info).map_err(|_| LoadError::Damaged)?;
        let layout = |for_size| if for_size { Layout::Size } else { Layout::Speed };
        let table = Encoded {
            code: None,
            bytes: Vec::new(),
            over_bytes: file.is_over_bytes(),
            stages: file.stages().map(|(bytes, for_size)| (bytes, layout(for_size))).collect(),
        };
        let mut built = Built {
            table,
            description: Description::Loaded(info.to_owned()),
            edits: if with_edits { file.edits.to_vec() } else { Vec::new() },
            warnings: Vec::new(),
            files: Vec::new(),
            variables: Vec::new(),
        };
        // Moving a large table within its vector is far quicker than touching fresh memory.
        let (start, length) =
            (file.table.as_ptr().addr() - bytes.as_ptr().addr(), file.table.len());
        built.table.bytes = bytes.into_owned();
        built.table.bytes.truncate(start + length);
        built.table.bytes.drain(..start);
        Ok(Compiled(built))
    }

    /// The plan, as the JSON object that `solomonoff info --json` prints: the stages, their engines
    /// and their sizes. These may change between releases. `None` for a stripped file; that of any
    /// other file is passed on unchecked.
    ///
    /// ```
    /// let digit = solomonoff_compiler::Grammar::from_text(r#""one":"1""#).compile()?;
    /// assert!(digit.info_json().unwrap().contains(r#""engine":"one-pass""#));
    /// # Ok::<(), solomonoff_compiler::Errors>(())
    /// ```
    #[must_use]
    pub fn info_json(&self) -> Option<String> {
        self.describe(Places::Paths)
    }

    fn describe(&self, places: Places) -> Option<String> {
        match &self.0.description {
            Description::Planned(info) => Some(report::json(info, places)),
            Description::Loaded(json) => (!json.is_empty()).then(|| json.clone()),
        }
    }
}
