//! The `whipz` command.

mod cli;

use std::hint::black_box;

/// Each thread reserves 66 MB of address space for its stack and its heap. Under a cap (`ulimit -v`), there is
/// only one thread for each so many bytes, which leaves three quarters of the space to the work.
const SPACE_PER_THREAD: usize = 256_000_000;
/// The bytes of a thread's heap that even a short run uses.
const FIRST_HEAP: usize = 640 << 10;

/// The threads that fit under the cap on the address space, or `None` if Linux tells of no cap.
fn threads_under_cap() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let cap = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    let cap: usize = cap.split_whitespace().next()?.parse().ok()?;
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    let wanted: std::num::NonZeroUsize = asked.or(std::thread::available_parallelism().ok())?;
    Some(wanted.get().min(cap / SPACE_PER_THREAD).max(1))
}

fn main() -> std::process::ExitCode {
    // glibc keeps twice as much free memory as the largest block that it has given back. Without one, it
    // returns memory to the system after every field solve, and faults it in again for the next.
    drop(black_box(Vec::<u8>::with_capacity(4 << 20)));
    // This thread works too, which spares starting one and handing each job over. Should that fail, the
    // library starts a pool of its own.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads_under_cap().unwrap_or(0))
        .use_current_thread()
        .build_global();
    if pool.is_ok() {
        // A short run spends a tenth of its time in the system, which maps fresh memory page by page. A thread
        // that would be idle while the scenario is read writes to the start of this thread's heap, and of its own.
        let mut block = Vec::with_capacity(FIRST_HEAP);
        rayon::spawn(move || {
            block.resize(FIRST_HEAP, 1_u8);
            drop(black_box(block));
            drop(black_box(vec![1_u8; FIRST_HEAP]));
        });
    }
    cli::main(std::env::args_os()).into()
}
