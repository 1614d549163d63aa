//! The files of ABNF in one call, which make one list of rules.

use std::collections::HashMap;
use std::rc::Rc;

use kleene_compiler::syntax::abnf::{self, AbnfError, AbnfRule, CORE_RULES};
use kleene_compiler::syntax::{FragmentBody, FragmentKind, name_key};
use kleene_compiler::{Error, Fragment};
use syn::Result;

use crate::input::fragments::Definitions;
use crate::input::literal::{LiteralSource, PatternLiteral, RuleSource};
use crate::input::text_file::TextFile;

/// A rule, with the alternatives that `=/` has added so far.
struct JoinedRule {
    kind: FragmentKind,
    pattern: String,
    parts: Vec<RuleSource>,
    refusal: Option<Error>,
}

pub fn read(files: &[Rc<TextFile>], definitions: &mut Definitions) -> Result<()> {
    let Some(first) = files.first() else { return Ok(()) };
    let core = Rc::new(TextFile::built_in("the core rules", CORE_RULES, first.span));
    let mut written = Vec::new();
    for file in files.iter().chain([&core]) {
        let rules =
            abnf::rules(&file.text, definitions.symbols()).map_err(|it| locate(file, &it))?;
        if rules.is_empty() {
            return Err(file
                .error(&format!("{} has no rule\nhelp: write, say, `port = 1*DIGIT`", file.name)));
        }
        written.extend(rules.into_iter().map(|rule| (file, rule)));
    }
    // An extension may stand before its rule, in another file.
    let (extensions, rules): (Vec<_>, Vec<_>) =
        written.into_iter().partition(|(_, rule)| rule.extends);
    let (imports, rules): (Vec<_>, Vec<_>) = rules.into_iter().partition(|(_, it)| it.is_import);

    let mut joined: Vec<JoinedRule> = Vec::new();
    let mut index_of_name = HashMap::new();
    for (file, rule) in rules.into_iter().chain(imports).chain(extensions) {
        let kind = if Rc::ptr_eq(file, &core) {
            FragmentKind::CoreRule
        } else if rule.is_import {
            FragmentKind::Import
        } else {
            FragmentKind::Rule
        };
        let index = *index_of_name.entry(name_key(rule.name)).or_insert(joined.len());
        match joined.get_mut(index) {
            Some(known) if rule.extends => known.add(file, rule),
            Some(_) if kind != FragmentKind::Rule => {}
            // The check of all the names reports a second definition.
            _ => joined.push(JoinedRule::new(kind, file, rule)),
        }
    }
    for JoinedRule { kind, pattern, parts, refusal } in joined {
        let (name, span) = (parts[0].name.clone(), parts[0].file.span);
        let literal = PatternLiteral::new(pattern, span, LiteralSource::Rule(parts));
        let written = literal.as_written();
        let pattern = literal.add_to(&mut definitions.literals);
        let body = refusal.map_or(FragmentBody::Generated, FragmentBody::Refused);
        definitions.add(Fragment { name, kind, pattern, body, must_be_used: false }, written);
    }
    Ok(())
}

fn locate(file: &TextFile, AbnfError { rule, error }: &AbnfError<'_>) -> syn::Error {
    let line = file.place(error.place.as_ref().map_or(0, |place| place.start));
    let rule = rule.map(|name| format!(", rule `{name}`")).unwrap_or_default();
    file.error(&format!("{line}{rule}: {}", error.render(&file.text)))
}

impl JoinedRule {
    fn new(kind: FragmentKind, file: &Rc<TextFile>, rule: AbnfRule<'_>) -> Self {
        let help = "define it with `=`, here or in another `grammar`";
        let refusal =
            rule.extends.then(|| Error::new("`=/` adds to a rule that is not defined", help));
        let mut joined = Self { kind, pattern: String::new(), parts: Vec::new(), refusal };
        joined.add(file, rule);
        joined
    }

    fn add(&mut self, file: &Rc<TextFile>, rule: AbnfRule<'_>) {
        let AbnfRule { name, place, pattern, sources, refusal, .. } = rule;
        if !self.parts.is_empty() {
            // Another definition would take the added alternatives away with it.
            if self.kind == FragmentKind::Import {
                self.kind = FragmentKind::Rule;
            }
            self.pattern.push('|');
        }
        let start = self.pattern.len();
        self.pattern.push_str(&pattern);
        self.parts.push(RuleSource {
            file: file.clone(),
            name: name.into(),
            start,
            place,
            tokens: sources,
        });
        if let (None, Some(error)) = (&self.refusal, refusal) {
            let place = error.place.clone().map(|it| start + it.start..start + it.end);
            self.refusal = Some(Error { place, ..error });
        }
    }
}
