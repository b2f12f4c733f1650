use recurra_harness::Source;
use recurra_reference::algebra::Field;

use super::{Dialect, Entry, joined, nested, written};
use crate::harness::ring::{self, HostRing};
use crate::installation::{COCOA, Host};

pub struct CoCoA;

impl Dialect for CoCoA {
    fn host(&self) -> Host {
        Host::CoCoA
    }

    fn interpreter(&self) -> String {
        format!(r#"{COCOA} --interactive "$PREFIX/share/recurra/cocoa/recurra.cpkg5""#)
    }

    fn prelude(&self) -> &'static str {
        include_str!("show.cocoa5")
    }

    fn templates(&self) -> &'static str {
        r#"
        separator: println "@@";
        show: Show($call);
        constant: RingElem(K,#)
        polynomial: RingElem(P,#)
        variable: indet(P,#)
        parameter: RingElem(K,indet(B,#))
        generator: RingElem(K,indet(B,1))
        true: true
        false: false
        sequence: SequenceMinPoly(P, $data)
        annihilator: SequenceAnnihilator(P, $data)
        array: ArrayRelations(P, $data)
        periodic: PeriodicRelations(P, $data)
        common: CommonRelations(P, $data, $periodic)
        vectors: VectorRelations(P, $data, $periodic)
        extend: ExtendArray($relations, $data, $at)
        points: PointsIdeal(P, $data)
        matrices: MatrixRelations(P, $data)
        matrices on: MatrixRelations(P, $data, $on)
        keep: Given := $basis;
        change: ChangeOrder(Given, P)
        basis: DifferenceBasis($equations$options)
        basis of basis: DifferenceBasis(DifferenceBasis($equations$options)$options)
        masters: DifferenceMasters($equations$options)
        reduce: DifferenceReduce($targets, $equations$options)
        groebner: ReducedGroebner($generators)
        normal forms: NormalForms($targets, $generators)
        recurrence: GuessRecurrence(P, $data, $offset)
        differential_equation: GuessDifferential(P, $data)
        algebraic_equation: GuessAlgebraic(P, $data)
        equations: GuessEquations(P, $data)
        values: DifferenceValues($equations, $data, $at$options)
        closed forms: DifferenceClosedForm($equations, $data$options)
        closed form: SequenceClosedForm($data)
        integrals: IntegralReduce($targets, $propagators, $loops, $kinematics, $dimension)
        "#
    }

    fn names(&self) -> &'static [&'static str] {
        &[
            "x y z n k m q t u v w",
            "x1 x2 x3 p1 p2 f1 s1 a i e S",
            "x[1] x[2] x[3] x[4] x[10] n[1] n[2] n[3] c[1,2] c[2,1] g",
        ]
    }

    fn ring(&self, ring: &HostRing) -> Option<String> {
        let base = if ring.field == Field::Rationals {
            "QQ".to_owned()
        } else {
            format!("NewZZmod({})", ring.characteristic())
        };
        let field = match ring.modulus() {
            _ if ring.is_second => String::new(),
            Some(modulus) => {
                format!(r#"B := NewPolyRing({base}, "{}"); K := B/ideal(RingElem(B, "{modulus}"));"#, ring.generator)
            }
            None if ring.parameters.is_empty() => format!("K := {base};"),
            // CoCoA has no gcds of polynomials modulo a larger prime.
            None if !ring.is_characteristic_below(15) => return None,
            None => format!(r#"B := NewPolyRing({base}, "{}"); K := NewFractionField(B);"#, joined(&ring.parameters)),
        };
        let order = nested(self, &ring::matrix(&ring.order));
        Some(format!(r#"{field} P := NewPolyRing(K, "{}", matrix({order}), 0);"#, joined(&ring.variables)))
    }

    fn strangers(&self, _: &HostRing) -> Vec<String> {
        ["\"7\"", "indet(P,1)", "RingElem(NewZZmod(11),2)", "RingElem(NewRingTwinFloat(64),2)"]
            .map(str::to_owned)
            .to_vec()
    }

    fn list(&self, items: &[String]) -> String {
        format!("[{}]", items.join(","))
    }

    fn matrix(&self, rows: &[Vec<Entry>], source: &mut Source) -> String {
        let ring = if rows.iter().flatten().all(|entry| entry.fits(127)) { "ZZ" } else { "K" };
        format!(
            "matrix({ring}, {})",
            nested(self, &rows.iter().map(|row| written(self, row, source)).collect::<Vec<_>>())
        )
    }

    fn vector(&self, entries: &[String]) -> String {
        self.list(entries)
    }

    fn columns(&self, columns: &[Vec<String>]) -> String {
        format!("transposed(matrix(K, {}))", nested(self, columns))
    }

    fn ideal(&self, generators: &[String]) -> String {
        format!("ideal(P, {})", self.list(generators))
    }

    fn module(&self, generators: &[Vec<String>]) -> String {
        format!("matrix(P, {})", nested(self, generators))
    }

    fn scalar_operators(&self, operators: &[String]) -> String {
        format!("ColMat({})", self.list(operators))
    }

    fn options(&self, right_sides: Option<&str>, is_invertible: bool) -> String {
        match right_sides {
            Some(sides) => format!(", record[rhs := {sides}, invertible := {is_invertible}]"),
            None if is_invertible => ", record[invertible := true]".to_owned(),
            None => String::new(),
        }
    }

    fn value_options(&self, right_sides: Option<&str>, offset: i64) -> String {
        format!(
            ", record[{}offset := {offset}]",
            right_sides.map_or(String::new(), |sides| format!("rhs := {sides}, "))
        )
    }
}
