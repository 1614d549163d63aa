//! Replacing matches.

use alloc::borrow::Cow;

use super::{Captures, Haystack, Match, Owned, Regex, append, bytes, slice};
use crate::regex::template::{TemplatePiece, pieces};

#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
impl Regex {
    /// `haystack` with its first match replaced. It is borrowed if there is none.
    ///
    /// A replacement is a template (see [`Captures::expand`]), a [`NoExpand`] or a closure.
    ///
    /// ```
    #[doc = given!(re = "([a-z]+)=([0-9]+)", haystack = "x=1, y=2", template = "$2=$1")]
    /// let replaced = re.replace(haystack, template);
    #[doc = check!(replaced.as_ref(), "1=x, y=2")]
    /// ```
    #[inline]
    pub fn replace<'h, R: Replacer>(
        &self,
        haystack: &'h Haystack,
        replacer: R,
    ) -> Cow<'h, Haystack> {
        self.replacen(haystack, 1, replacer)
    }

    /// Like [`replace`](Self::replace), for every match.
    ///
    /// ```
    #[doc = given!(re = "[0-9]+", haystack = "x=1, y=23")]
    #[doc = concat!("use ", spelling!(module), "::Captures;")]
    /// let doubled = re.replace_all(haystack, |groups: &Captures| groups[0].repeat(2));
    #[doc = check!(doubled.as_ref(), "x=11, y=2323")]
    /// ```
    #[inline]
    pub fn replace_all<'h, R: Replacer>(
        &self,
        haystack: &'h Haystack,
        replacer: R,
    ) -> Cow<'h, Haystack> {
        self.replacen(haystack, 0, replacer)
    }

    /// Like [`replace`](Self::replace), for the first `limit` matches, or all if that is 0.
    ///
    /// ```
    #[doc = given!(re = "[0-9]", haystack = "PIN 1234", mask = "*")]
    /// let masked = re.replacen(haystack, 3, mask);
    #[doc = check!(masked.as_ref(), "PIN ***4")]
    /// ```
    pub fn replacen<'h, R: Replacer>(
        &self,
        haystack: &'h Haystack,
        limit: usize,
        mut replacer: R,
    ) -> Cow<'h, Haystack> {
        let limit = if limit == 0 { usize::MAX } else { limit };
        if let Some(fixed) = replacer.no_expansion() {
            let matches = self.find_iter(haystack).take(limit);
            return splice(haystack, matches, |found| *found, |_, out| append(out, &fixed));
        }
        let matches = self.captures_iter(haystack).take(limit);
        splice(haystack, matches, Captures::get_match, |captures, out| {
            replacer.replace_append(captures, out)
        })
    }
}

/// `haystack` with each of `matches` replaced by what `replace` appends. An item is a `Match` or a
/// `Captures`, and `whole` gives its extent.
fn splice<'h, T>(
    haystack: &'h Haystack,
    matches: impl Iterator<Item = T>,
    whole: impl Fn(&T) -> Match<'h>,
    mut replace: impl FnMut(&T, &mut Owned),
) -> Cow<'h, Haystack> {
    // Nothing is allocated until there is a match.
    let mut out = None;
    let mut last_end = 0;
    for found in matches {
        let out = out.get_or_insert_with(|| Owned::with_capacity(haystack.len()));
        append(out, slice(haystack, last_end, whole(&found).start()));
        replace(&found, out);
        last_end = whole(&found).end();
    }
    let Some(mut out) = out else { return Cow::Borrowed(haystack) };
    append(&mut out, slice(haystack, last_end, haystack.len()));
    Cow::Owned(out)
}

#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
impl Captures<'_> {
    /// Appends `template` to `out`, with each `$1`, `$name` or `${name}` replaced by that group and
    /// each `$$` by `$`. A name is as long as it can be, so `$1a` is the group `1a`; a group that is
    /// unknown or took no part is empty.
    ///
    /// ```
    #[doc = given!(re = "(?<size>[0-9]+)", haystack = "width: 80", template = "${size}px for $$$1")]
    #[doc = concat!("let mut out = ", spelling!(owned), "::new();")]
    /// re.captures(haystack).unwrap().expand(template, &mut out);
    #[doc = check!(out, "80px for $80")]
    /// ```
    pub fn expand(&self, template: &Haystack, out: &mut Owned) {
        for piece in pieces(bytes(template)) {
            let piece = match piece {
                TemplatePiece::Verbatim(range) => slice(template, range.start, range.end),
                TemplatePiece::Group(name) => {
                    let group = match name.parse() {
                        Ok(index) => self.get(index),
                        Err(_) => self.name(name),
                    };
                    group.map(|group| group.contents()).unwrap_or_default()
                }
            };
            append(out, piece);
        }
    }
}

/// What a match can be replaced with.
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub trait Replacer {
    /// Appends the replacement for one match to `dst`.
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned);

    /// The replacement, if it is the same for every match. Groups are then not looked for.
    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        None
    }

    /// A replacer that borrows this one, so that it can be used again.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

/// Implements [`Replacer`] for types that hold a template. `where N` declares an array's length.
macro_rules! template_replacers {
    ($($type:ty $(where $n:ident)?),*) => {$(
        impl$(<const $n: usize>)? Replacer for $type {
            fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
                caps.expand(&self[..], dst);
            }

            fn no_expansion(&mut self) -> Option<alloc::borrow::Cow<'_, Haystack>> {
                let template = &self[..];
                let has_dollar = AsRef::<[u8]>::as_ref(template).contains(&b'$');
                if has_dollar { None } else { Some(template.into()) }
            }
        }
    )*};
}
#[allow(unused_imports, reason = "only bytes have further templates")]
pub(in crate::regex) use template_replacers;

template_replacers!(&Haystack, Owned, &Owned, Cow<'_, Haystack>, &Cow<'_, Haystack>);

impl<F: FnMut(&Captures<'_>) -> T, T: AsRef<Haystack>> Replacer for F {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        append(dst, self(caps).as_ref());
    }
}

/// A borrowed [`Replacer`], from [`Replacer::by_ref`].
#[derive(Debug)]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        self.0.replace_append(caps, dst);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        self.0.no_expansion()
    }
}

/// A replacement in which `$` means nothing.
#[derive(Clone, Debug)]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct NoExpand<'s>(pub &'s Haystack);

impl Replacer for NoExpand<'_> {
    fn replace_append(&mut self, _: &Captures<'_>, dst: &mut Owned) {
        append(dst, self.0);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        Some(Cow::Borrowed(self.0))
    }
}
