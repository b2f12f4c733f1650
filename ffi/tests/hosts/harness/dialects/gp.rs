use recurra_harness::Source;
use recurra_reference::algebra::Field;

use super::{Dialect, Entry, joined, nested, written};
use crate::harness::ring::{self, Block, HostRing};
use crate::installation::Host;

pub struct Gp;

fn matrix(rows: &[Vec<impl ToString>]) -> String {
    format!("Mat([{}])", rows.iter().map(|row| joined(row)).collect::<Vec<_>>().join(";"))
}

impl Dialect for Gp {
    fn host(&self) -> Host {
        Host::Gp
    }

    fn interpreter(&self) -> String {
        r#"gp -qf -s 100M "$PREFIX/share/recurra/gp/recurra.gp""#.to_owned()
    }

    fn prelude(&self) -> &'static str {
        include_str!("show.gp")
    }

    fn templates(&self) -> &'static str {
        r#"
        separator: print("@@");
        show: show($call);
        constant: (#*One)
        polynomial: (One*(#))
        variable: Vars[#]
        parameter: Params[#]
        generator: Gen
        true: 1
        false: 0
        sequence: seqminpoly($data, Vars[1])
        annihilator: seqannihilator($data, Vars)
        array: arrayrelations($data, Vars, Ord)
        periodic: periodicrelations($data, Vars, Ord)
        common: commonrelations($data, Vars, Ord, $periodic)
        vectors: vectorrelations($data, Vars, Ord, $periodic)
        extend: arrayextend($relations, $data, $at, Vars, Ord)
        points: pointsideal($data, Vars, Ord)
        matrices: matrelations($data, , Vars, Ord)
        matrices on: matrelations($data, $on, Vars, Ord)
        keep: Basis = $basis; From = Ord;
        change: changeorder(Basis, Vars, From, Ord)
        basis: diffbasis($equations, Params[1..#Vars], Vars, Ord$options)
        basis of basis: diffbasis(diffbasis($equations, Params[1..#Vars], Vars, Ord$options), Params[1..#Vars], Vars, Ord$options)
        masters: diffmasters($equations, Params[1..#Vars], Vars, Ord$options)
        reduce: diffreduce($targets, $equations, Params[1..#Vars], Vars, Ord$options)
        reduce one: diffreduce($targets, $equations, Params[1..#Vars], Vars, Ord$options)
        raise: raise($call, $pair, $power)
        groebner: reducedgroebner($generators, Vars, Ord)
        normal forms: normalforms($targets, $generators, Vars, Ord)
        recurrence: guessrecurrence($data, Params[1], Vars[1], $offset)
        differential_equation: guessdifferential($data, Params[1], Vars[1])
        algebraic_equation: guessalgebraic($data, Params[1], Vars[1])
        equations: guessequations($data, Params, Vars)
        values: diffvalues($equations, $data, $at, Params, Vars$options)
        closed forms: diffclosedform($equations, $data, Params[1], Vars[1]$options)
        closed form: seqclosedform($data)
        integrals: integralreduce($targets, $propagators, $loops, $externals, $kinematics, $dimension)
        "#
    }

    /// Priorities follow the first mention, so each set mixes high and low ones.
    fn names(&self) -> &'static [&'static str] {
        &["x y z n k m q t u v w", "x1 x2 x3 p1 p2 f1 a i e F text"]
    }

    fn ring(&self, ring: &HostRing) -> Option<String> {
        let characteristic = ring.characteristic();
        let one = if ring.field == Field::Rationals { "1".to_owned() } else { format!("Mod(1,{characteristic})") };
        let field = match ring.modulus().map(|modulus| format!("{one}*({modulus})")) {
            Some(modulus) if ring.variant % 4 < 2 => {
                format!("Gen = ffgen({modulus}, '{}); One = Gen^0;", ring.generator)
            }
            Some(modulus) if self.may_refuse(ring) => {
                format!("Gen = Mod('x, subst({modulus}, '{}, 'x)); One = {one}*Gen^0;", ring.generator)
            }
            Some(modulus) => format!(
                r#"Gen = varlower("{0}"); Gen = Mod(Gen, subst({modulus}, '{0}, Gen)); One = {one}*Gen^0;"#,
                ring.generator
            ),
            None if ring.variant.is_multiple_of(7)
                && ring.is_characteristic_below(64)
                && characteristic != "0"
                && !ring.is_composite()
                && ring.parameters.is_empty() =>
            {
                format!("One = ffgen({characteristic})^0;")
            }
            None => format!("One = {one};"),
        };
        let is_plain = |weights: &[i64]| weights.iter().all(|&weight| weight == 1);
        let order = match &ring.order[..] {
            [Block::Lex(_)] => r#""lex""#.to_owned(),
            [Block::Grlex(weights)] if is_plain(weights) => r#""grlex""#.to_owned(),
            [Block::Grevlex(weights)] if is_plain(weights) => "0".to_owned(),
            blocks if ring.variant.is_multiple_of(3) => nested(self, &ring::matrix(blocks)),
            blocks => matrix(&ring::matrix(blocks)),
        };
        let quoted = |names: &[String]| self.list(&names.iter().map(|name| format!("'{name}")).collect::<Vec<_>>());
        let field = if ring.is_second { "" } else { &field };
        Some(format!(
            "Vars = {}; Params = {}; Ord = {order}; {field}",
            quoted(&ring.variables),
            quoted(&ring.parameters)
        ))
    }

    fn strangers(&self, ring: &HostRing) -> Vec<String> {
        let mut strangers = ["1.0", "\"7\"", "'other", "I", "1+O(7^3)", "1+O('other^2)"].map(str::to_owned).to_vec();
        if ring.field != Field::Rationals {
            let characteristic = ring.characteristic();
            strangers.extend([
                format!("Mod(1,11*{characteristic})"),
                format!("Mod(1,{characteristic}^2)"),
                "ffgen(11^2)".to_owned(),
            ]);
        }
        strangers
    }

    fn list(&self, items: &[String]) -> String {
        format!("[{}]", items.join(","))
    }

    fn row(&self, entries: &[Entry], source: &mut Source) -> String {
        let list = self.list(&written(self, entries, source));
        match source.below(5) {
            0 if entries.iter().all(|entry| entry.fits(63)) => format!("Vecsmall({list})"),
            1 => format!("{list}~"),
            2 => format!("List({list})"),
            _ => list,
        }
    }

    fn matrix(&self, rows: &[Vec<Entry>], source: &mut Source) -> String {
        matrix(&rows.iter().map(|row| written(self, row, source)).collect::<Vec<_>>())
    }

    fn vector(&self, entries: &[String]) -> String {
        self.list(entries) + "~"
    }

    fn columns(&self, columns: &[Vec<String>]) -> String {
        matrix(columns) + "~"
    }

    fn ideal(&self, generators: &[String]) -> String {
        self.list(generators)
    }

    fn module(&self, generators: &[Vec<String>]) -> String {
        nested(self, generators)
    }

    fn options(&self, right_sides: Option<&str>, is_invertible: bool) -> String {
        match (right_sides, is_invertible) {
            (None, false) => String::new(),
            _ => format!(", {}, {}", right_sides.unwrap_or(""), u8::from(is_invertible)),
        }
    }

    fn value_options(&self, right_sides: Option<&str>, offset: i64) -> String {
        format!(", {}, {offset}", right_sides.unwrap_or(""))
    }

    fn infers_field(&self) -> bool {
        true
    }

    /// The variable of a t_POLMOD must rank below those of the answer, and `x` ranks above all.
    fn may_refuse(&self, ring: &HostRing) -> bool {
        ring.modulus().is_some() && ring.variant % 4 == 3
    }

    fn has_inverses(&self) -> bool {
        true
    }
}
