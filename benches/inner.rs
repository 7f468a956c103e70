//! The inner loops, each through the public call that it dominates.

use std::hint::black_box;
use std::io::sink;

use criterion::{Criterion, criterion_group, criterion_main};
use whipz::{Grid, Options, Scenario, kamada};

const FIXED: &str = include_str!("problems/fixed.yaml");
const FREE: &str = include_str!("problems/free.yaml");

fn scenario(text: &str) -> Scenario {
    Scenario::parse(text, "bench.yaml").unwrap()
}

/// The fixed problem at its optimum.
fn design() -> Scenario {
    scenario(&whipz::optimize(&scenario(FIXED), &Options::default()).unwrap().to_scenario())
}

fn inner_loops(criterion: &mut Criterion) {
    let options = Options::default();
    criterion.bench_function("the paper's impedances at one point", |bencher| {
        bencher.iter(|| {
            let omega = black_box(6e4);
            kamada::plasma_impedance(omega, 35e-12, 1e7, 1e3, 10.0)
                + kamada::sheath_impedance(omega, 7e-11, 5e4, 10.0)
        });
    });

    let (fixed, point) = (
        design(),
        Grid::default().with_altitude("100 km").unwrap().with_frequency("3 kHz").unwrap(),
    );
    criterion.bench_function("mesh 8 cases and solve the field", |bencher| {
        bencher.iter(|| whipz::table(&fixed, &point, sink()).unwrap())
    });
    criterion.bench_function("score one design", |bencher| {
        bencher.iter(|| whipz::evaluate(&fixed, &options).unwrap())
    });

    let text = whipz::evaluate(&fixed, &options).unwrap().to_scenario();
    let toleranced = scenario(&text.replace("c: 6 pF", "c: {value: 6 pF, tolerance: 10 %}"));
    criterion.bench_function("worst case of 1000 builds", |bencher| {
        bencher.iter(|| whipz::evaluate(&toleranced, &options).unwrap())
    });

    for (name, text) in [("search three parts", FIXED), ("search parts and geometry", FREE)] {
        let problem = scenario(text);
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| whipz::optimize(&problem, &options).unwrap())
        });
    }
}

criterion_group!(name = benches; config = Criterion::default().sample_size(20); targets = inner_loops);
criterion_main!(benches);
