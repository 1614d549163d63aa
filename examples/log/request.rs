//! One line of an access log, taken apart with named groups.

use std::borrow::Cow;

use kleene::{Regex, regex};

/// The Common Log Format. What follows it, such as the Combined format's two fields, is ignored.
static LINE: &Regex = regex!(
    r#"(?x)
    ^ \s* (?<client>\S+) \s+ \S+ \s+ [^\[]+ \[ [^\]]+ \] \s+
    "(?<request> (?: [^"\\] | \\. )* )" \s+
    (?<status>[1-5][0-9]{2}) \s+ (?: (?<size>[0-9]{1,18}) | - ) (?: \s | $ )"#
);
static REQUEST: &Regex = regex!(r"^([A-Z]+) ([^ ?]+)");
/// A number or a UUID that is a whole segment of a path.
static ID: &Regex = regex!(r"^(?:[0-9]+|(?i-u)[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$");

pub struct Request<'a> {
    pub client: &'a str,
    pub status: &'a str,
    pub size: u64,
    request: &'a str,
}

impl<'a> Request<'a> {
    pub fn parse(line: &'a str) -> Option<Self> {
        let groups = LINE.captures(line)?;
        let field = |name| groups.name(name).map(|group| group.as_str());
        Some(Self {
            client: field("client")?,
            status: field("status")?,
            size: field("size").map_or(Some(0), |size| size.parse().ok())?,
            request: field("request")?,
        })
    }

    /// The method and the path, with no query and with `:id` for each identifier.
    pub fn route(&self) -> String {
        // Servers log whatever they were sent, HTTP or not.
        let Some(groups) = REQUEST.captures(self.request) else { return "(not HTTP)".into() };
        let (_, [method, path]) = groups.extract();
        let segments: Vec<Cow<'_, str>> = path.split('/').map(|s| ID.replace(s, ":id")).collect();
        format!("{method} {}", segments.join("/"))
    }
}
