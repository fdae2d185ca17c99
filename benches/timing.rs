//! Timing whole processes in turn, so that both programs meet the same load.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const ROUNDS: usize = 5;

/// Jobs that need longer than [`PATIENCE`] for this many rounds get no more.
const SLOW_ROUNDS: usize = 3;
const PATIENCE: Duration = Duration::from_secs(15);

/// Runs `command`, which must succeed, and drops what it prints.
pub fn run(command: &mut Command) {
    let status = command.stdout(Stdio::null()).status();
    assert!(status.as_ref().is_ok_and(|status| status.success()), "{command:?}: {status:?}");
}

/// The median wall time of each job in seconds, over rounds in which they take turns.
pub fn medians<const N: usize>(jobs: [&dyn Fn(); N]) -> [f64; N] {
    let began = Instant::now();
    let mut times = [const { Vec::new() }; N];
    for round in 0..ROUNDS {
        if round == SLOW_ROUNDS && began.elapsed() > PATIENCE {
            break;
        }
        for (job, times) in jobs.iter().zip(&mut times) {
            let start = Instant::now();
            job();
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    })
}

/// The peak resident memory of `command` in MB, as GNU time reports it.
pub fn peak_megabytes(command: &Command) -> f64 {
    let mut timed = Command::new("time");
    timed.args(["-f", "%M"]).arg(command.get_program()).args(command.get_args());
    timed.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    timed.current_dir(command.get_current_dir().unwrap_or(Path::new(".")));
    let output = timed.stdout(Stdio::null()).output().expect("GNU time must be installed");
    assert!(output.status.success(), "{timed:?}");
    let report = String::from_utf8(output.stderr).unwrap();
    report.lines().last().unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
}

/// Prints a row of the table: the two times and their ratio.
pub fn print_times(task: &str, peer: f64, ours: f64) {
    println!("| {task} | {peer:.3} s | {ours:.3} s | {:.1} |", peer / ours);
}

/// Counts the words of `file` in UTF-8: about the least that any program can do with a text.
pub fn count_words(file: &Path) {
    run(Command::new("wc").arg("-w").arg(file).env("LC_ALL", "C.UTF-8"));
}
