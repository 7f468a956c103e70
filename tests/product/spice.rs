//! k_c, the noise and the recovery against ngspice, whose outputs stand in `tests/data/spice` beside their netlists.

use std::fs;

use whipz::Complex64;

use crate::support::{Folder, in_repository, number};

fn printed(output: &str, name: &str) -> f64 {
    output
        .lines()
        .find_map(|line| line.strip_prefix(name)?.strip_prefix(" = "))
        .unwrap()
        .trim()
        .parse()
        .unwrap()
}

fn words(netlist: &str) -> Vec<&str> {
    netlist.lines().filter(|line| !line.starts_with('*')).flat_map(str::split_whitespace).collect()
}

#[test]
fn unlike_circuits_agree_with_ngspice() {
    let ladders = ["one-shunt", "blocked", "divider", "eight-sections", "resonant", "measured"];
    let followers = ["guarded", "ringing", "unguarded", "bootstrapped", "sunlit"];
    for name in ladders.into_iter().chain(followers) {
        let [scenario, netlist, output] = ["yaml", "cir", "out"]
            .map(|end| in_repository(&format!("tests/data/spice/{name}.{end}")));
        let (scenario, output, folder) =
            (scenario.to_str().unwrap(), fs::read_to_string(output).unwrap(), Folder::with(&[]));
        let result = folder.run(&["evaluate", scenario, "--json", "--out", "."]).expect(0).json();

        let (exported, stored) =
            (folder.read("front-end.cir"), fs::read_to_string(netlist).unwrap());
        assert_eq!(words(&exported).len(), words(&stored).len(), "{name}");
        for (new, old) in words(&exported).into_iter().zip(words(&stored)) {
            let is_near =
                || (new.parse::<f64>().unwrap() / old.parse::<f64>().unwrap() - 1.0).abs() < 1e-6;
            assert!(new == old || is_near(), "{name}: {new} was {old}");
        }

        let [altitude, frequency] = [("altitude_km", "km"), ("frequency_hz", "Hz")]
            .map(|(key, unit)| format!("{} {unit}", result["score"]["worst_at"][key]));
        let table = folder
            .run(&["table", scenario, "--altitude", &altitude, "--frequency", &frequency])
            .expect(0);
        let own = Complex64::new(table.column("kc_re")[0], table.column("kc_im")[0]);
        let error = (own / Complex64::new(printed(&output, "kc_re"), printed(&output, "kc_im"))
            - 1.0)
            .norm();

        // Each scenario's rectangle is so small that its worst noise is that of the netlist's point.
        let to_field = number(&result, "/design/antenna/arms").sqrt()
            / number(&result, "/design/antenna/effective_height_m");
        let noise_error = number(&result, "/noise/v_per_m_per_rthz")
            / (printed(&output, "inoise_spectrum") * to_field)
            - 1.0;
        println!("{name}: k_c {error:.1e}, noise {noise_error:.1e}");
        assert!(error < 1e-5 && noise_error.abs() < 1e-3, "{name}: {error} {noise_error}");

        if followers.contains(&name) {
            let poles =
                output.lines().filter_map(|line| line.strip_prefix("pole(")?.split_once("= "));
            let rates =
                poles.map(|(_, pole)| -pole.split(',').next().unwrap().parse::<f64>().unwrap());
            let error =
                number(&result, "/figures/recovery_s") * rates.reduce(f64::min).unwrap() - 1.0;
            println!("{name}: recovery {error:.1e}");
            assert!(error.abs() < 1e-4, "{name}: {error}");
        }
    }
}
