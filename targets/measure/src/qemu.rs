//! Running an image, and counting its instructions in QEMU's log.

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

use crate::image::Image;

pub struct Cost {
    /// As in the [`Image`].
    pub flash: u32,
    /// Instructions from the call to the return, over the bytes of all the words.
    pub per_byte: f64,
    /// The same for each word.
    pub per_word: f64,
    /// The most bytes of stack that a call used.
    pub stack: usize,
}

/// Makes each instruction a block of its own, and so a line of the log. QEMU 8.1 renamed it.
static SINGLE_STEP: LazyLock<&[&str]> = LazyLock::new(|| {
    let help = Command::new("qemu-system-arm").arg("-help").output();
    let help = help.expect("qemu-system-arm should be installed").stdout;
    match String::from_utf8_lossy(&help).contains("one-insn-per-tb") {
        true => &["-accel", "tcg,one-insn-per-tb=on"],
        false => &["-singlestep"],
    }
});

/// Panics unless the image accepts each of `words`, and rejects each with a line feed added.
pub fn run(image: &Image, words: &[impl AsRef<str>]) -> Cost {
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    let (inputs, log) = (image.path.with_extension("inputs"), image.path.with_extension("log"));
    let mut bytes = Vec::new();
    for input in words.iter().flat_map(|word| [word.to_string(), format!("{word}\n")]) {
        bytes.push(input.len().try_into().unwrap());
        bytes.extend(input.bytes());
    }
    bytes.push(0xFF);
    fs::write(&inputs, bytes).unwrap();
    let output = Command::new("timeout")
        .args(["60", "qemu-system-arm", "-M", image.target.board])
        .args([
            "-display",
            "none",
            "-serial",
            "none",
            "-monitor",
            "none",
            "-chardev",
            "stdio,id=out",
        ])
        .args(["-semihosting-config", "enable=on,target=native,chardev=out"])
        .args(["-device", &format!("loader,file={},addr=0x30000,force-raw=on", inputs.display())])
        .args(*SINGLE_STEP)
        .args(["-d", "exec,nochain", "-D"])
        .arg(&log)
        .arg("-kernel")
        .arg(&image.path)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}: {output:?}", image.path.display());
    let report = String::from_utf8(output.stdout).unwrap();
    let answers: String = report.matches(['+', '-']).collect();
    assert_eq!(answers, "+-".repeat(words.len()), "{} on {words:?}", image.path.display());

    // Each line ends with the name of its function.
    let trace = fs::read_to_string(&log).unwrap();
    fs::remove_file(log).unwrap();
    let steps: Vec<&str> = trace.lines().filter(|line| line.starts_with("Trace")).collect();
    let calls = steps.split(|line| line.ends_with(" reset")).map(<[_]>::len);
    let calls: Vec<usize> = calls.filter(|&count| count > 0).collect();
    assert_eq!(calls.len(), answers.len(), "the firmware should call only the matcher");
    let instructions = calls.iter().step_by(2).sum::<usize>() as f64;
    Cost {
        flash: image.flash,
        per_byte: instructions / words.concat().len() as f64,
        per_word: instructions / words.len() as f64,
        stack: report.lines().map(|line| 4 * line.matches('.').count()).max().unwrap(),
    }
}
