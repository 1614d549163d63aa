//! A server's log, in which one line in fifty tells of trouble.

use kleene_bench::Rng;

const LOWER: &[u8] = b"abcdefghijklmnopqrstuvwxyz";

/// `#` stands for a number, and `%` for a word.
const ROUTINE: [&str; 8] = [
    "sshd[#]: Accepted publickey for % from 192.0.2.# port # ssh2",
    "sshd[#]: Connection closed by 198.51.100.# port #",
    "nginx[#]: GET /%/% HTTP/1.1 200 # bytes in # ms",
    "nginx[#]: POST /api/% HTTP/1.1 201 # bytes in # ms",
    "systemd[1]: Started session # of user %.",
    "cron[#]: (%) CMD (/usr/local/bin/% --quiet)",
    "kernel: eth0: link is up, temperature 41 C, # packets",
    "postfix[#]: to=<%@example.org>, delay=#, status=sent",
];

const TROUBLE: [&str; 10] = [
    "sshd[#]: Failed password for % from 203.0.113.#",
    "kernel: Out of memory: Killed process # (%)",
    "kernel: %[#]: segfault at 7f# ip 55#",
    "nginx[#]: GET /% HTTP/1.1 502 # bytes",
    "%[#]: Connection refused",
    "%[#]: timeout after # ms",
    "%[#]: /etc/%: Permission denied",
    "kernel: I/O error, dev sdb, sector #",
    "sensors: temperature 104 C",
    "kernel panic - not syncing: %",
];

pub fn lines(rng: &mut Rng, size: usize) -> String {
    let mut text = String::new();
    while text.len() < size {
        text += &format!(
            "Dec 20 {:02}:{:02}:{:02} web1 ",
            rng.number(0..=23),
            rng.number(0..=59),
            rng.number(0..=59)
        );
        let template = if rng.one_in(50) { rng.pick(&TROUBLE) } else { rng.pick(&ROUTINE) };
        for c in template.chars() {
            match c {
                '#' => text += &rng.number(1..=9999).to_string(),
                '%' => text += &rng.word(LOWER, 3..=9),
                _ => text.push(c),
            }
        }
        text.push('\n');
    }
    text
}
