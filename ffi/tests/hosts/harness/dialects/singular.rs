use recurra_harness::Source;

use super::{Dialect, Entry, joined, written};
use crate::harness::ring::{Block, HostRing, Position};
use crate::installation::Host;

pub struct Singular;

/// The bits of a prime that Singular takes as a characteristic, without `integer`.
const PRIME_BITS: u32 = 31;
/// The same where the field has a parameter.
const PARAMETER_BITS: u32 = 29;

fn block(block: &Block) -> String {
    let is_plain = |weights: &[i64]| weights.iter().all(|&weight| weight == 1);
    match block {
        Block::Lex(count) => format!("lp({count})"),
        // Singular 4.4 renamed it.
        Block::Backwards(count) => format!(r#"" + @backwards + "({count})"#),
        Block::Grlex(weights) if is_plain(weights) => format!("Dp({})", weights.len()),
        Block::Grevlex(weights) if is_plain(weights) => format!("dp({})", weights.len()),
        Block::Grlex(weights) => format!("Wp({})", joined(weights)),
        Block::Grevlex(weights) => format!("wp({})", joined(weights)),
        Block::Matrix(rows) => format!("M({})", joined(&rows.concat())),
        Block::Weights(weights) => format!("a({})", joined(weights)),
    }
}

impl Dialect for Singular {
    fn host(&self) -> Host {
        Host::Singular
    }

    fn interpreter(&self) -> String {
        "Singular -q --no-rc".to_owned()
    }

    fn prelude(&self) -> &'static str {
        include_str!("show.sing")
    }

    fn templates(&self) -> &'static str {
        r#"
        separator: @forget(); print("@@");
        show: @show($call);
        constant: number(#)
        polynomial: poly(#)
        variable: var(#)
        parameter: par(#)
        generator: par(1)
        true: 1
        false: 0
        sequence: sequenceMinpoly($data)
        annihilator: sequenceAnnihilator($data)
        array: arrayRelations($data)
        periodic: periodicRelations($data)
        common: commonRelations($data, $periodic)
        vectors: vectorRelations($data, $periodic)
        extend: extendArray($relations, $data, $at)
        extend vector: extendArray($relations, $data, $at)
        points: pointsIdeal($data)
        matrices: matrixRelations($data)
        matrices on: matrixRelations($data, $on)
        keep: ideal @basis = $basis;
        change: changeOrder(@first, @basis)
        basis: differenceBasis($equations$options)
        basis of basis: differenceBasis(differenceBasis($equations$options)$options)
        masters: differenceMasters($equations$options)
        reduce: differenceReduce($targets, $equations$options)
        reduce one: differenceReduce($targets, $equations$options)
        groebner: reducedGroebner($generators)
        normal forms: normalForms($targets, $generators)
        recurrence: @withStart(guessRecurrence($data, $offset))
        differential_equation: guessDifferential($data)
        algebraic_equation: guessAlgebraic($data)
        equations: guessEquations($data)
        values: differenceValues($equations, $data, $at$options)
        closed forms: differenceClosedForm($equations, $data$options)
        closed form: sequenceClosedForm($data)
        integrals: integralReduce($targets, $propagators, $loops, $kinematics, $dimension)
        "#
    }

    fn names(&self) -> &'static [&'static str] {
        &[
            "x y z n k m q t u v w",
            "x1 x2 x3 p1 p2 f1 gen1 a i e sum1",
            "x(1) x(2) x(3) x(4) x(10) n(1) n(2) n(3) n(1)(2) n_1 g",
        ]
    }

    fn ring(&self, ring: &HostRing) -> Option<String> {
        let characteristic = ring.characteristic();
        let is_prime_field = ring.modulus().is_none() && ring.parameters.is_empty();
        let is_small = ring.is_characteristic_below(if is_prime_field { PRIME_BITS } else { PARAMETER_BITS })
            && !ring.is_composite();
        let mut minimal = String::new();
        let field = match (ring.tabulated_size(), ring.modulus()) {
            (Some(size), _) if ring.variant.is_multiple_of(2) => format!("({size},{})", ring.generator),
            (_, Some(modulus)) => {
                minimal = format!(" minpoly = {modulus};");
                is_small.then(|| format!("({characteristic},{})", ring.generator))?
            }
            _ if !ring.parameters.is_empty() => {
                is_small.then(|| format!("({characteristic},{})", joined(&ring.parameters)))?
            }
            _ if characteristic == "0" || (is_small && !ring.variant.is_multiple_of(5)) => characteristic,
            _ => match characteristic.parse::<u128>() {
                Ok(modulus) if modulus.is_power_of_two() && ring.variant.is_multiple_of(2) => {
                    format!("(integer,2,{})", modulus.ilog2())
                }
                Ok(27) => "(integer,3,3)".to_owned(),
                _ => format!("(integer,{characteristic})"),
            },
        };
        let mut order: Vec<_> = ring.order.iter().map(block).collect();
        match ring.position {
            Position::Last => order.push("C".to_owned()),
            Position::LastDescending => order.push("c".to_owned()),
            Position::First => order.insert(0, "C".to_owned()),
            Position::Inside => {
                order.insert(1 + ring.order.iter().position(|block| block.variables() > 0)?, "C".to_owned())
            }
        }
        let name = if ring.is_second { "@second" } else { "@first" };
        Some(format!(
            r#"execute("ring {name} = {field},({}),({});");{minimal}"#,
            joined(&ring.variables),
            joined(&order)
        ))
    }

    fn strangers(&self, _: &HostRing) -> Vec<String> {
        ["var(1)", "\"7\"", "gen(1)", "list(1)"].map(str::to_owned).to_vec()
    }

    /// An `int` holds 64 bits, although no literal of that size is one.
    fn integer(&self, integer: i128, source: &mut Source) -> String {
        match integer.unsigned_abs() {
            _ if source.one_in(4) => format!("bigint({integer})"),
            size if size >> 31 != 0 && size >> 62 == 0 => format!("({}*2^31+{})", integer >> 31, integer & 0x7fff_ffff),
            size if size >> 62 == 1 => {
                format!("({}*2^33+{}*2^3+{})", integer >> 33, integer >> 3 & 0x3fff_ffff, integer & 7)
            }
            _ => integer.to_string(),
        }
    }

    fn list(&self, items: &[String]) -> String {
        format!("list({})", items.join(","))
    }

    fn row(&self, entries: &[Entry], source: &mut Source) -> String {
        let integers =
            || entries.iter().filter_map(|entry| if let Entry::Integer(own) = entry { Some(*own) } else { None });
        let list = written(self, entries, source);
        match source.below(3) {
            0 if entries.iter().all(|entry| entry.fits(31)) => {
                format!("intvec({})", joined(&integers().collect::<Vec<_>>()))
            }
            1 if integers().count() == entries.len() => format!("@bigints({})", self.list(&list)),
            0 if entries.iter().all(|entry| matches!(entry, Entry::Element(_))) => self.ideal(&list),
            _ => self.list(&list),
        }
    }

    fn matrix(&self, rows: &[Vec<Entry>], _: &mut Source) -> String {
        let all_fit = |bits| rows.iter().flatten().all(|entry| entry.fits(bits));
        let plain = |entry: &Entry| match entry {
            Entry::Integer(integer) if !all_fit(127) => format!("@number({integer})"),
            Entry::Integer(integer) => integer.to_string(),
            Entry::Element(text) | Entry::Stranger(text) => text.clone(),
        };
        let entries = rows.iter().flatten().map(plain).collect::<Vec<_>>().join(",");
        let shape = format!("{},{}", rows.len(), rows[0].len());
        match (all_fit(31), all_fit(127)) {
            (true, _) => format!("intmat(intvec({entries}),{shape})"),
            (_, true) => format!("@bigintmat(list({entries}),{shape})"),
            _ => format!("matrix(ideal({entries}),{shape})"),
        }
    }

    fn vector(&self, entries: &[String]) -> String {
        format!("[{}]", entries.join(","))
    }

    fn columns(&self, columns: &[Vec<String>]) -> String {
        format!("module({})", joined(&columns.iter().map(|column| self.vector(column)).collect::<Vec<_>>()))
    }

    fn ideal(&self, generators: &[String]) -> String {
        format!("ideal({})", generators.join(","))
    }

    fn module(&self, generators: &[Vec<String>]) -> String {
        format!(
            "module(transpose(matrix({},{},{})))",
            self.ideal(&generators.concat()),
            generators.len(),
            generators[0].len()
        )
    }

    fn options(&self, right_sides: Option<&str>, is_invertible: bool) -> String {
        right_sides.map_or(String::new(), |sides| format!(r#", "rhs", {sides}"#))
            + if is_invertible { r#", "invertible", 1"# } else { "" }
    }

    fn value_options(&self, right_sides: Option<&str>, offset: i64) -> String {
        self.options(right_sides, false) + &format!(r#", "offset", {offset}"#)
    }

    fn positions(&self) -> &'static [Position] {
        &[Position::Last, Position::LastDescending, Position::First, Position::Inside]
    }

    fn matches_variables_by_name(&self) -> bool {
        true
    }
}
