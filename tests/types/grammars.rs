//! The grammars of the examples, and their fields, against independent parsers.

use std::net::{Ipv4Addr, Ipv6Addr};

use kleene_oracle::{Choices, spoil};
use renamed::{Dfa, Parse, dfa};

/// Words that are put together from `parts`, one of each list, and near misses of them.
fn inputs(parts: &[&[&str]]) -> Vec<String> {
    let choices = &mut Choices::Seed(28);
    let mut inputs = Vec::new();
    for _ in 0..3000 {
        let word: String = parts.iter().map(|list| choices.pick(list)).collect();
        inputs.extend(
            (0..2).map(|_| String::from_utf8_lossy(&spoil(choices, word.as_bytes())).into_owned()),
        );
        inputs.push(word);
    }
    inputs
}

/// Fails unless there are many inputs on each side of a language.
fn assert_mixed(inputs: &[String], is_match: impl Fn(&str) -> bool) {
    let matches = inputs.iter().filter(|it| is_match(it)).count();
    assert!((300..inputs.len() - 300).contains(&matches), "{matches} of {} match", inputs.len());
}

macro_rules! uris {
    ($($test:ident: $($option:ident = $value:ident)?;)*) => {$(
        #[test]
        fn $test() {
            #[derive(Parse)]
            #[pattern("(?&URI)", grammar = "../examples/grammars/uri.abnf", grammar = "../examples/grammars/ip.abnf")]
            #[pattern(dfa, $($option = $value)?)]
            struct Uri<'a> {
                scheme: &'a str,
                userinfo: Option<&'a str>,
                host: Option<&'a str>,
                ipv6address: Option<Ipv6Addr>,
                port: Option<&'a str>,
                path_abempty: Option<&'a str>,
                query: Option<&'a str>,
                fragment: Option<&'a str>,
            }

            let inputs = uri_inputs();
            assert_mixed(&inputs, |it| Uri::DFA.is_match(it));
            for input in &inputs {
                let (ours, theirs) = (Uri::parse(input).ok(), fluent_uri::Uri::parse(input.as_str()).ok());
                assert_eq!([ours.is_some(), Uri::DFA.is_match(input)], [theirs.is_some(); 2], "{input}");
                let Some((ours, theirs)) = ours.zip(theirs) else { continue };
                let authority = theirs.authority();
                let expected = [
                    Some(theirs.scheme().as_str()),
                    authority.and_then(|it| it.userinfo()).map(|it| it.as_str()),
                    authority.map(|it| it.host()),
                    authority.and_then(|it| it.port()).map(|it| it.as_str()),
                    authority.map(|_| theirs.path().as_str()),
                    theirs.query().map(|it| it.as_str()),
                    theirs.fragment().map(|it| it.as_str()),
                ];
                let Uri { scheme, userinfo, host, ipv6address, port, path_abempty, query, fragment } = ours;
                assert_eq!([Some(scheme), userinfo, host, port, path_abempty, query, fragment], expected, "{input}");
                assert_eq!(ipv6address, host.and_then(|it| it.strip_prefix('[')?.strip_suffix(']')?.parse().ok()));
            }
        }
    )*};
}

uris! {
    a_uri_has_the_parts_that_fluent_uri_finds: ;
    the_same_in_the_code_of_bare_metal: backend = compact;
}

fn uri_inputs() -> Vec<String> {
    inputs(&[
        &["http:", "a+b.c:", "X:", ":"],
        &["//", "//", "//", "/", ""],
        &["", "", "user@", "u:p%41@", "@", ":80@"],
        &[
            "example.org",
            "",
            "10.0.0.1",
            "10.0.0.256",
            "[::1]",
            "[1:2::3.4.5.6]",
            "[v1f.a:b]",
            "[::g]",
            "h%7e",
        ],
        &["", "", ":", ":8080", ":8a"],
        &["", "/", "/a/b", "//a", "/a%20b:c@d", "/%2"],
        &["", "?", "?a=b&c=/?", "?é"],
        &["", "#", "#top?", "#a#"],
    ])
}

#[test]
fn a_field_in_overlapping_branches_takes_the_earlier_one() {
    #[derive(Parse)]
    #[pattern(
        "(?&URI)",
        grammar = "../examples/grammars/uri.abnf",
        grammar = "../examples/grammars/ip.abnf"
    )]
    struct Service<'a> {
        reg_name: Option<&'a str>,
        port: Option<u16>,
    }

    let parts = |text| Service::parse(text).map(|it| (it.reg_name, it.port)).ok();
    assert_eq!(parts("a://10.0.0.1:80"), Some((None, Some(80))));
    assert_eq!(parts("a://10.0.0.256:"), Some((Some("10.0.0.256"), None)));
    assert_eq!(parts("a://b:65536"), None);
}

#[test]
fn an_address_is_what_std_takes() {
    static V6: &Dfa =
        dfa!("(?&IPv6address)", grammar = "../examples/grammars/ip.abnf", verify = true);
    static V4: &Dfa = dfa!(b"(?&ipv4address)", grammar = "../examples/grammars/ip.abnf");
    let groups: &[&str] = &["", "", "1:", "aBc:0:", "ffff:1:2:", "12345:"];
    let v6 = inputs(&[
        &["", "1", "::"],
        &["", ":", "::"],
        groups,
        groups,
        &["", "", ":"],
        groups,
        &["", "f", "1.2.3.4", "1.2.3.04"],
    ]);
    assert_mixed(&v6, |it| V6.is_match(it));
    for input in &v6 {
        assert_eq!(V6.is_match(input), input.parse::<Ipv6Addr>().is_ok(), "{input}");
    }
    let octets: &[&str] = &["0", "9", "99", "199", "249", "255", "256", "01"];
    for input in inputs(&[octets, &["."], octets, &["."], octets, &["."], octets]) {
        assert_eq!(V4.is_match(&input), input.parse::<Ipv4Addr>().is_ok(), "{input}");
    }
}

#[test]
fn a_version_has_the_parts_that_semver_finds() {
    #[derive(Parse)]
    #[pattern("(?&version)", grammar = "../examples/grammars/semver.fragments")]
    struct Version<'a> {
        major: u64,
        minor: u64,
        patch: u64,
        pre: Option<&'a str>,
        build: Option<&'a str>,
    }

    let numbers: &[&str] =
        &["0", "1", "12", "7", "03", "18446744073709551615", "18446744073709551616"];
    let pre: &[&str] = &["", "", "-rc.1", "-0", "-01", "-0a.-", "-a..b", "-1.02"];
    let inputs =
        inputs(&[numbers, &["."], numbers, &["."], numbers, pre, &["", "+007", "+a.b-c", "+"]]);
    assert_mixed(&inputs, |it| Version::parse(it).is_ok());
    for input in &inputs {
        let ours = Version::parse(input).ok();
        let ours = ours.map(|it| {
            ([it.major, it.minor, it.patch], it.pre.unwrap_or(""), it.build.unwrap_or(""))
        });
        let theirs = semver::Version::parse(input).ok();
        let theirs = theirs
            .as_ref()
            .map(|it| ([it.major, it.minor, it.patch], it.pre.as_str(), it.build.as_str()));
        assert_eq!(ours, theirs, "{input}");
    }
}

#[test]
fn a_timestamp_has_the_parts_that_regex_finds() {
    #[derive(Parse)]
    #[pattern("(?&timestamp)", grammar = "../examples/grammars/timestamp.abnf")]
    struct Timestamp<'a> {
        year: u16,
        month: u8,
        day: u8,
        hour: u8,
        second: u8,
        offset: Option<&'a str>,
    }

    let regex = regex::Regex::new(r"(?-u)^(\d{4})-(\d\d)-(\d\d)[Tt](\d\d):[0-5]\d:(\d\d)(?:\.\d+)?(?:[Zz]|([+-](\d\d):[0-5]\d))$").unwrap();
    let inputs = inputs(&[
        &["2026-", "0000-"],
        &["01-", "12-", "13-"],
        &["01", "31", "32"],
        &["T", "t"],
        &["00:", "23:", "24:"],
        &["59:"],
        &["00", "60", "61"],
        &["", ".25"],
        &["Z", "z", "+05:30", "-24:00"],
    ]);
    assert_mixed(&inputs, |it| Timestamp::parse(it).is_ok());
    for input in &inputs {
        let expected = regex.captures(input).and_then(|groups| {
            let [year, month, day, hour, second, shift] = [1, 2, 3, 4, 5, 7]
                .map(|at| groups.get(at).map_or(0, |it| it.as_str().parse::<u16>().unwrap()));
            let is_valid = (1..=12).contains(&month)
                && (1..=31).contains(&day)
                && hour.max(shift) < 24
                && second <= 60;
            is_valid
                .then(|| (year, [month, day, hour, second], groups.get(6).map(|it| it.as_str())))
        });
        let ours = Timestamp::parse(input)
            .ok()
            .map(|it| (it.year, [it.month, it.day, it.hour, it.second].map(u16::from), it.offset));
        assert_eq!(ours, expected, "{input}");
    }
}

#[test]
fn a_language_tag_has_its_parts() {
    #[derive(Parse)]
    #[pattern("(?&language-tag)", grammar = "../examples/grammars/language-tag.abnf")]
    #[pattern(rejects = ["e", "en-", "en-a", "en-US-x", "de-419-DE", "toolongtag"])]
    struct Tag<'a> {
        language: Option<&'a str>,
        script: Option<&'a str>,
        region: Option<&'a str>,
        /// It occurs in both branches.
        private_use: Option<&'a str>,
    }

    let parts = |text| {
        Tag::parse(text).map(|it| {
            [it.language, it.script, it.region, it.private_use].map(|it| it.unwrap_or(""))
        })
    };
    assert_eq!(parts("zh-cmn-Hans-CN"), Ok(["zh-cmn", "Hans", "CN", ""]));
    assert_eq!(parts("es-419-u-co-trad-X-a-b"), Ok(["es", "", "419", "X-a-b"]));
    assert_eq!(parts("sl-rozaj-1994"), Ok(["sl", "", "", ""]));
    assert_eq!(parts("x-elvish"), Ok(["", "", "", "x-elvish"]));
}

#[test]
fn a_field_takes_its_own_group_then_one_in_a_fragment_then_a_fragment() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(?:(?&user)@|<(?&user)>)(?&when)=(?&n),(?<n>(?&n))", user = "[a-z]+" - "root", n = -5..10)]
    #[pattern(when = "(?&year)-(?<year>(?&year))", year = "[0-9]")]
    struct Entry<'a> {
        user: &'a str,
        year: u8,
        n: i8,
    }

    assert_eq!(Entry::parse("roots@1-2=9,-5"), Ok(Entry { user: "roots", year: 2, n: -5 }));
    assert_eq!(Entry::parse("<ada>1-2=0,3"), Ok(Entry { user: "ada", year: 2, n: 3 }));
    assert!(Entry::parse("ada@1-2=10,3").is_err());
    let error = Entry::parse("root@1-2=9,3").unwrap_err();
    assert_eq!(error.to_string(), "this text is not allowed: found '@' at byte 4");
}

#[test]
fn a_fragment_with_operators_takes_as_much_as_it_can() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(?&word)(?<rest>.*)", word = r"\w+" - ".*é")]
    struct Line<'a> {
        word: &'a str,
        rest: &'a str,
    }

    assert_eq!(Line::parse("éaéé!"), Ok(Line { word: "éa", rest: "éé!" }));
}
