use recurra_harness::Source;
use recurra_reference::algebra::Field;

use super::{Dialect, Entry, joined, nested, written};
use crate::harness::ring::{self, Block, HostRing};
use crate::installation::Host;

pub struct Macaulay2;

fn symbols(names: &[String]) -> String {
    let symbol = |name: &String| {
        name.split_once('_').map_or(format!("symbol {name}"), |(stem, i)| format!("(symbol {stem})_{i}"))
    };
    joined(&names.iter().map(symbol).collect::<Vec<_>>())
}

fn by_weights(rows: &[Vec<i64>]) -> String {
    let weights: String = rows.iter().map(|row| format!("Weights=>{{{}}},", joined(row))).collect();
    format!("{weights}Lex=>{}", rows[0].len())
}

fn block(block: &Block) -> String {
    match block {
        Block::Lex(count) => format!("Lex=>{count}"),
        Block::Grevlex(weights) => format!("GRevLex=>{{{}}}", joined(weights)),
        Block::Weights(weights) => format!("Weights=>{{{}}}", joined(weights)),
        _ => by_weights(&block.rows()),
    }
}

impl Dialect for Macaulay2 {
    fn host(&self) -> Host {
        Host::Macaulay2
    }

    fn interpreter(&self) -> String {
        "M2 -q --silent --no-readline --no-prompts --no-debug".to_owned()
    }

    fn prelude(&self) -> &'static str {
        include_str!("show.m2")
    }

    fn templates(&self) -> &'static str {
        r#"
        separator: print "@@";
        show: shown($call);
        constant: promote(#,K)
        polynomial: promote(#,R)
        variable: R_(#-1)
        parameter: K_(#-1)
        generator: Gen
        true: true
        false: false
        sequence: sequenceMinpoly($data, R)
        annihilator: sequenceAnnihilator($data, R)
        array: arrayRelations($data, R)
        periodic: periodicRelations($data, R)
        common: commonRelations($data, R, Periodic => $periodic)
        vectors: vectorRelations($data, R, Periodic => $periodic)
        extend: extendArray($relations, $data, $at)
        points: pointsIdeal(inColumns($data), R)
        matrices: matrixRelations($data, R)
        matrices on: matrixRelations($data, $on, R)
        keep: Given = $basis;
        change: changeOrder(Given, R)
        basis: differenceBasis($equations$options)
        basis of basis: differenceBasis(differenceBasis($equations$options)$options)
        masters: differenceMasters($equations$options)
        reduce: differenceReduce($targets, $equations$options)
        raise: raised($call, $pair, $power)
        groebner: reducedGroebner($generators)
        normal forms: normalForms($targets, $generators)
        recurrence: guessRecurrence($data, R, Offset => $offset)
        differential_equation: guessDifferential($data, R)
        algebraic_equation: guessAlgebraic($data, R)
        equations: guessEquations($data, R)
        values: differenceValues($equations, $data, $at$options)
        closed forms: differenceClosedForm($equations, $data$options)
        closed form: sequenceClosedForm($data)
        integrals: byRows integralReduce($targets, $propagators, $loops, $kinematics, Dimension => $dimension)
        "#
    }

    fn names(&self) -> &'static [&'static str] {
        &["x y z n k m q t v w b", "x1 x2 x3 p1 p2 f1 a s e i n1", "u_1 u_2 u_3 u_4 u_5 u_6 u_10 u_11 c_0 c_1 g"]
    }

    fn ring(&self, ring: &HostRing) -> Option<String> {
        let characteristic = ring.characteristic();
        // Polynomials modulo a larger prime have no quotients or fractions in Macaulay2.
        let bits = if ring.modulus().is_some() || !ring.parameters.is_empty() { 29 } else { 63 };
        if !ring.is_characteristic_below(bits) || ring.is_composite() {
            return None;
        }
        let base = if ring.field == Field::Rationals { "QQ".to_owned() } else { format!("(ZZ/{characteristic})") };
        let generator = &ring.generator;
        let field = match (ring.tabulated_size(), ring.modulus()) {
            _ if ring.is_second => String::new(),
            (Some(size), _) if ring.variant.is_multiple_of(2) => {
                format!("K = GF({size}, Variable => symbol {generator}); Gen = K_0;")
            }
            (_, Some(modulus)) => format!(
                "A = {base}(monoid[symbol {generator}]); K = toField(A/({generator} -> {modulus})(A_0)); Gen = promote(A_0, K);"
            ),
            _ if !ring.parameters.is_empty() => format!("K = frac({base}(monoid[{}]));", symbols(&ring.parameters)),
            _ => format!("K = {base};"),
        };
        let order = match ring.is_laurent {
            true => format!("{{{}}}, Inverses => true", by_weights(&ring::matrix(&ring.order))),
            false => format!("{{{}}}", joined(&ring.order.iter().map(block).collect::<Vec<_>>())),
        };
        Some(format!("{field} R = K(monoid[{}, MonomialOrder => {order}]);", symbols(&ring.variables)))
    }

    fn strangers(&self, _: &HostRing) -> Vec<String> {
        ["1.0", "0.5", "\"7\"", "R_0", "2_(ZZ/11)", "2+0*ii", "2_(RR[other])"].map(str::to_owned).to_vec()
    }

    fn list(&self, items: &[String]) -> String {
        format!("{{{}}}", items.join(","))
    }

    fn row(&self, entries: &[Entry], source: &mut Source) -> String {
        let items = written(self, entries, source);
        if source.one_in(4) { format!("[{}]", items.join(",")) } else { self.list(&items) }
    }

    fn matrix(&self, rows: &[Vec<Entry>], source: &mut Source) -> String {
        format!("matrix({})", nested(self, &rows.iter().map(|row| written(self, row, source)).collect::<Vec<_>>()))
    }

    fn vector(&self, entries: &[String]) -> String {
        format!("vector({})", self.list(entries))
    }

    fn columns(&self, columns: &[Vec<String>]) -> String {
        self.module(columns)
    }

    fn ideal(&self, generators: &[String]) -> String {
        format!("ideal({})", self.scalar_operators(generators))
    }

    fn module(&self, generators: &[Vec<String>]) -> String {
        format!("transpose(matrix({}))", nested(self, generators))
    }

    fn scalar_operators(&self, operators: &[String]) -> String {
        format!("matrix({{{}}})", self.list(operators))
    }

    /// The ring says whether shifts are invertible.
    fn options(&self, right_sides: Option<&str>, _: bool) -> String {
        right_sides.map_or(String::new(), |sides| format!(", RightSides => {sides}"))
    }

    fn value_options(&self, right_sides: Option<&str>, offset: i64) -> String {
        self.options(right_sides, false) + &format!(", Offset => {offset}")
    }

    fn has_inverses(&self) -> bool {
        true
    }

    fn has_residues(&self) -> bool {
        false
    }
}
