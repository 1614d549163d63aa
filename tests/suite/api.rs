//! The methods of `Dfa`, on examples worked by hand.

use renamed::{Dfa, Mismatch, StateId, Status, Stream, dfa};

static DATE: &Dfa = dfa!(r"[0-9]{4}-[0-9]{2}-[0-9]{2}");
const FRAME: &Dfa = dfa!(br"\xAA\x55[\x00-\xFF]{2}");

const _: () = assert!(DATE.is_match_const("2026-12-20") && !DATE.is_match_const("2026-12-2"));
const _: () = assert!(FRAME.is_match_bytes_const(b"\xAA\x55\x00\xFF"));
const _: () = assert!(dfa!(r"\w+", backend = match).is_match_const("слово"));

fn message(dfa: &Dfa, input: impl AsRef<[u8]>) -> String {
    dfa.check_bytes(input.as_ref()).unwrap_err().to_string()
}

#[test]
fn a_mismatch_says_what_was_expected_and_found() {
    assert_eq!(message(DATE, "2026-1x-20"), "expected [0-9] at byte 6, found 'x'");
    assert_eq!(message(DATE, "2026é"), "expected '-' at byte 4, found 'é'");
    assert_eq!(message(DATE, "2026"), "expected '-' at byte 4, found the end of the input");
    assert_eq!(
        message(DATE, "2026-12-20\n"),
        r"expected the end of the input at byte 10, found '\n'"
    );
    assert_eq!(message(DATE, b"\xFF"), "expected [0-9] at byte 0, found invalid UTF-8 (0xFF)");
    assert_eq!(message(FRAME, b"\xAA\xFE"), r"expected 'U' at byte 1, found '\xFE'");
    assert_eq!(message(FRAME, b"\xAAU"), "expected any byte at byte 2, found the end of the input");
    assert_eq!(
        message(dfa!("a+"), "ab"),
        "expected 'a' or the end of the input at byte 1, found 'b'"
    );
    assert_eq!(message(dfa!("."), "\n"), r"expected [^\n] at byte 0, found '\n'");
    assert_eq!(
        message(dfa!(r"[^\s\S]"), "a"),
        "expected nothing (the language is empty) at byte 0, found 'a'"
    );
}

#[test]
fn an_input_that_ends_too_early_is_told_what_leads_soonest_to_a_match() {
    let password = dfa!("[ -~]{8,64}" & ".*[0-9].*");
    let early =
        |expected, at| format!("expected {expected} at byte {at}, found the end of the input");
    assert_eq!(message(password, "long enough"), early("[0-9]", 11));
    assert_eq!(message(password, "seven.."), early("[0-9]", 7));
    assert_eq!(message(password, "short"), early("[ -~]", 5));
    assert_eq!(message(dfa!(r"\w+@\w+\.\w+"), "é@x"), early("'.'", 4));
    assert_eq!(message(dfa!(br"\x02(?s:.)*\x03"), b"\x02\xFF"), early(r"'\x03'", 2));
    // More states than a byte can number, and a distance that needs two.
    assert_eq!(message(dfa!("a{300}|b{299}|c{301}"), ""), early("'b'", 0));
    assert_eq!(message(dfa!("[a-z]+;", backend = table), "ab"), early("';'", 2));
}

#[test]
fn only_the_message_for_an_early_end_leaves_symbols_out() {
    let line = dfa!("[a-zé]+;");
    let early = line.check("ab").unwrap_err();
    assert_eq!((early.offset(), &*early.expected().to_string()), (2, "[;a-zé]"));
    assert_eq!(message(line, "ab!"), "expected [;a-zé] at byte 2, found '!'");
    // A semicolon cannot finish the character that has been begun.
    assert_eq!(message(line, b"ab\xC3"), "expected [;a-zé] at byte 3, found the end of the input");
}

#[test]
fn a_mismatch_names_unicode_classes() {
    assert_eq!(message(dfa!(r"\w+"), "!"), r"expected \w at byte 0, found '!'");
    assert_eq!(message(dfa!(r"[\w.-]"), "!"), r"expected [\w.-] at byte 0, found '!'");
    assert_eq!(message(dfa!(r"\P{Greek}"), "α"), r"expected \P{Greek} at byte 0, found 'α'");
    assert_eq!(message(dfa!(r"[\w&&\D]"), "1"), r"expected [^\W\d] at byte 0, found '1'");
    assert!(message(dfa!(r"(?i)\p{Lu}"), "!").len() < 300);
}

#[test]
fn a_character_cut_short_is_too_early_only_if_it_could_be_finished() {
    assert_eq!(dfa!("aé").check_bytes(b"a\xC3").unwrap_err().offset(), 2);
    assert_eq!(dfa!("aя").check_bytes(b"a\xC3").unwrap_err().offset(), 1);
    assert_eq!(dfa!("aé").check_bytes(b"a\xC3\xAA").unwrap_err().offset(), 1);
    assert_eq!(dfa!("aé").check_bytes(b"a\xC3a").unwrap_err().offset(), 1);
}

#[test]
fn an_iterator_is_not_pulled_past_the_first_bad_byte() {
    let mut input = b"20x6".iter();
    assert!(!DATE.is_match_iter(&mut input));
    assert_eq!(input.as_slice(), b"6");
    assert!(!DATE.is_match_iter(std::iter::repeat(b'1')));
    assert!(
        !dfa!(r"[^\s\S]").is_match_iter(std::iter::from_fn(|| -> Option<u8> { unreachable!() }))
    );
}

#[test]
fn a_stream_is_small_and_can_be_copied_and_reset() {
    const FRESH: Stream = dfa!("é+").stream();
    assert!(size_of::<Stream>() <= 32);
    let mut stream = FRESH;
    assert_eq!(stream.feed(b"\xC3\xA9"), Status::Match);
    assert_eq!(stream.push(0xC3), Status::Partial);
    let mut copy = stream;
    assert_eq!((stream.push(0xAA), copy.push(0xA9)), (Status::Dead, Status::Match));
    assert_eq!(stream.feed("éé".as_bytes()), Status::Dead);
    stream.reset();
    assert_eq!((stream.status(), stream.state()), (Status::Partial, FRESH.state()));
}

#[test]
fn a_run_has_one_step_a_byte_in_canonical_states() {
    let states = |dfa: &Dfa| dfa.run(b"abbac").map(|step| step.state().index()).collect::<Vec<_>>();
    assert_eq!(states(dfa!("[ab]*ab")), [2, 3, 1, 2, StateId::DEAD.index()]);
    assert_eq!(states(dfa!("(b*a+b)+", backend = match)), [2, 3, 1, 2, 0]);
}

#[test]
fn the_longest_prefix_of_a_str_is_a_str() {
    assert_eq!(dfa!(b".?").longest_prefix("é"), Some(0));
    assert_eq!(dfa!(b".?").longest_prefix_bytes("é".as_bytes()), Some(1));
    assert_eq!(dfa!("a|a[b]*c").longest_prefix(&format!("a{}", "b".repeat(5000))), Some(1));
}

#[test]
fn a_pattern_may_be_concatenated_or_hold_raw_bytes() {
    let dfa = dfa!(concat!("a{", 2, '}', core::concat!("b", -1.5, true),),);
    assert_eq!((dfa.as_str(), dfa.to_string()), ("a{2}b-1.5true", "a{2}b-1.5true".into()));
    assert!(dfa.is_match("aab-1x5true"));
    assert!(dfa!(concat!(b"\\", b"\xFF")).is_match_bytes(b"\xFF"));
    assert!(dfa!(b"\xFF[\x80-\x90]\\\xFE").is_match_bytes(b"\xFF\x85\xFE"));
}

#[test]
fn the_types_can_be_shared_and_boxed() {
    fn is_shareable<T: Send + Sync + std::panic::RefUnwindSafe>(_: &T) {}
    let error: Mismatch = DATE.check("").unwrap_err();
    assert_ne!(dfa!("a").check("b"), dfa!("a?").check("b"));
    is_shareable(&(DATE, DATE.stream(), error));
    let boxed: Box<dyn core::error::Error + Send + Sync> = error.into();
    assert_eq!(boxed.to_string(), "expected [0-9] at byte 0, found the end of the input");
}

#[test]
fn a_counted_unicode_class_has_small_tables() {
    let dfa = dfa!(r"\w{3,30}");
    assert_eq!(dfa.state_count(), 31);
    assert!(dfa.table_size() < 16_000, "{}", dfa.table_size());
}

#[test]
fn ten_megabytes_match_on_a_small_stack() {
    let check = || {
        let mut text = format!("\"{}\"", "abcdefgh\\\"é".repeat(850_000));
        let dfas = [
            dfa!(r#""([^"\\]|\\.)*""#),
            dfa!(r#""([^"\\]|\\.)*""#, backend = match),
            dfa!(r#""([^"\\]|\\.)*""#, backend = table),
            dfa!(r#""(\w{1,20}\\")*\w""#),
        ];
        assert!(text.len() > 10_000_000 && dfas.iter().all(|dfa| dfa.is_match(&text)));
        text.push('x');
        assert_eq!(dfas[0].check(&text).unwrap_err().offset(), text.len() - 1);
    };
    std::thread::Builder::new().stack_size(48 * 1024).spawn(check).unwrap().join().unwrap();
}

#[test]
fn the_largest_table_is_on_the_stack_only_once() {
    let lines = dfa!(r"([0-9a-f]{40} [a-z]{1,20} (GET|PUT|POST)\n)*");
    let tokens = dfa!(r#"("([^"\\]|\\.)*"|[0-9]+(\.[0-9]+)?|true|false|null|[\[\]{},:])*"#);
    let cases = [
        (lines, format!("{} abc GET\n", "a".repeat(40)).repeat(2000)),
        (tokens, r#"{"a":12.5,"b":[true,null]}"#.repeat(4000)),
    ];
    let check = move || {
        for (dfa, text) in cases {
            assert!(dfa.is_match(&text));
            assert_eq!(dfa.check(&format!("{text}!")).unwrap_err().offset(), text.len());
        }
    };
    // Two tables of 32 KB would leave no room for the frames around them.
    std::thread::Builder::new().stack_size(72 * 1024).spawn(check).unwrap().join().unwrap();
}
