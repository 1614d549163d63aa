//! `grammar = "file"`: fragments from a file.

mod abnf;
mod assignments;

use std::rc::Rc;

use proc_macro2::TokenStream;
use syn::Result;

use super::file_name::read_file;
use super::fragments::Definitions;
use super::text_file::TextFile;

const USAGE: &str = r#"grammar = "uri.abnf""#;

/// Adds the fragments of the files with these names. A file that is named twice is read once.
pub fn read(names: &[&TokenStream], definitions: &mut Definitions) -> Result<()> {
    let mut files: Vec<Rc<TextFile>> = Vec::new();
    for name in names {
        let file = read_file(name, USAGE)?;
        if files.iter().all(|known| known.path != file.path) {
            files.push(Rc::new(file));
        }
    }
    definitions.files.extend(files.iter().cloned());
    let is_abnf = |file: &Rc<TextFile>| file.name.to_ascii_lowercase().ends_with(".abnf");
    let (rule_lists, others): (Vec<_>, Vec<_>) = files.into_iter().partition(is_abnf);
    abnf::read(&rule_lists, definitions)?;
    others.iter().try_for_each(|file| assignments::read(file, definitions))
}
