//! Each pass alone, and each engine: `cargo bench --features bench`.

use divan::Bencher;
use divan::counter::BytesCount;
use gier_algol::{Engine, Options, RunOptions, Source, bench, compile};

const PROGRAMS: [&str; 4] = ["fib", "man-or-boy", "matmul", "sieve"];

fn main() {
    divan::main();
}

/// A megabyte of ordinary Algol: one block, over and over.
fn large_program() -> String {
    let block = "begin comment Gaussian elimination; integer i, j, k; real pivot, factor;
        array a[1:n, 1:n + 1];
        real procedure dot(u, v, m); value m; integer m; real u, v;
        begin real sum; for k := 1 step 1 until m do sum := sum + u × v; dot := sum end;
        for i := 1 step 1 until n - 1 do
        begin pivot := if a[i, i] ≠ 0 then a[i, i] else 1.0₁₀-9;
            for j := i + 1 step 1 until n do
            begin factor := (a[j, i] - dot(a[j, k], a[k, i], i - 1)) / pivot;
                a[j, i] := factor × (1 - abs(factor)↑2 / 4)
            end
        end
    end;\n";
    format!("begin integer n;\n{}end", block.repeat((1 << 20) / block.len()))
}

fn pass<T>(bencher: Bencher, prepare: impl Fn(&str) -> T, work: impl Fn(&str, T) -> usize) {
    let text = large_program();
    let bencher = bencher.counter(BytesCount::of_str(&text));
    bencher.with_inputs(|| prepare(&text)).bench_local_values(|input| work(&text, input));
}

#[divan::bench(sample_count = 20)]
fn scan(bencher: Bencher) {
    pass(bencher, |_| (), |text, ()| bench::scan(text));
}

#[divan::bench(sample_count = 20)]
fn scan_and_syntax(bencher: Bencher) {
    pass(bencher, |_| (), |text, ()| bench::parse(text).length());
}

#[divan::bench(sample_count = 20)]
fn pass6(bencher: Bencher) {
    pass(bencher, bench::parse, |text, symbols| symbols.pass6(text).length());
}

#[divan::bench(sample_count = 20)]
fn pass7(bencher: Bencher) {
    pass(bencher, |text| bench::parse(text).pass6(text), |_, string| string.pass7());
}

fn run(bencher: Bencher, name: &str, engine: Engine) {
    let path = format!("{}/benches/programs/{name}.alg", env!("CARGO_MANIFEST_DIR"));
    let source = Source::decode(name, std::fs::read(path).unwrap());
    let (program, options) =
        (compile(&source, &Options::new()).unwrap(), RunOptions::new().engine(engine));
    bencher.bench_local(|| {
        program.run(&options, &mut std::io::empty(), &mut std::io::sink()).unwrap()
    });
}

#[divan::bench(args = PROGRAMS, sample_count = 3)]
fn machine(bencher: Bencher, name: &str) {
    run(bencher, name, Engine::Machine);
}

#[divan::bench(args = PROGRAMS, sample_count = 3)]
fn evaluator(bencher: Bencher, name: &str) {
    run(bencher, name, Engine::Polish);
}
