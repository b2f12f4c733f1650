//! A request's values as a host's objects, and the host's printed answer in the request's names.

use recurra_harness::Source;
use recurra_reference::algebra::{Field, Polynomial, Ring};
use serde_json::Value;

use super::Problem;
use super::dialects::{Dialect, Entry};
use super::ring::{Block, HostRing, Position};

/// Where a conversion of integers goes wrong.
pub const BOUNDARIES: [i128; 6] = [1 << 31, -(1 << 31), 1 << 32, 1 << 63, -(1 << 63), 1 << 64];

pub struct Writer<'a, 'bytes> {
    pub dialect: &'static dyn Dialect,
    pub source: &'a mut Source<'bytes>,
    pub ring: HostRing,
    /// The request's names for the ring's parameters and variables.
    pub parameters: Vec<String>,
    pub variables: Vec<String>,
    /// Something that is no element of the field. It replaces the second entry written.
    pub stranger: Option<String>,
    /// Out of four entries, how many are written as plain integers where they can be.
    plain_share: usize,
    entries: usize,
}

impl<'a, 'bytes> Writer<'a, 'bytes> {
    /// The ring has awkward names, and `grevlex`.
    pub fn new(
        dialect: &'static dyn Dialect,
        source: &'a mut Source<'bytes>,
        field: &Field,
        parameters: &[String],
        variables: &[String],
    ) -> Self {
        let mut names: Vec<String> = source.pick(dialect.names()).split(' ').map(str::to_owned).collect();
        source.shuffle(&mut names);
        let ring = HostRing {
            field: field.clone(),
            is_conway: false,
            generator: names.remove(names.iter().position(|name| name.len() == 1).expect("a plain name")),
            parameters: names.drain(..parameters.len()).collect(),
            variables: names.drain(..variables.len()).collect(),
            order: vec![Block::Grevlex(vec![1; variables.len()])],
            position: Position::Last,
            is_laurent: false,
            is_second: false,
            variant: source.below(60),
        };
        let plain_share = source.pick(&[0, 2, 4, 4]);
        let (parameters, variables) = (parameters.to_vec(), variables.to_vec());
        Self { dialect, source, ring, parameters, variables, stranger: None, plain_share, entries: 0 }
    }

    /// A text of the request, in the host's arithmetic.
    pub fn expression(&self, text: &str) -> String {
        let at = |template, place: usize| self.dialect.template(template).replace('#', &(place + 1).to_string());
        let mut written = String::new();
        for word in words(text) {
            let place = |names: &[String]| names.iter().position(|name| name == word);
            written += &match (place(&self.variables), place(&self.parameters)) {
                (Some(place), _) => at("variable", place),
                (_, Some(place)) => at("parameter", place),
                _ if word == "a" => self.dialect.template("generator").to_owned(),
                _ if word.starts_with(|c: char| c.is_ascii_digit()) && !written.ends_with('^') => {
                    self.dialect.template("constant").replace('#', word)
                }
                _ => word.to_owned(),
            };
        }
        written
    }

    /// The same as an element of the ring, even if it is constant.
    pub fn polynomial(&self, text: &str) -> String {
        self.dialect.template("polynomial").replace('#', &self.expression(text))
    }

    /// An ideal, or with a rank a module.
    pub fn generators(&self, ring: &Ring, generators: &[Polynomial], rank: Option<usize>) -> String {
        let write = |f: &Polynomial| self.polynomial(&ring.print(f));
        let Some(rank) = rank else { return self.dialect.ideal(&generators.iter().map(write).collect::<Vec<_>>()) };
        let components = |f| self.arranged(ring.components(f, rank).iter().map(write).collect());
        self.dialect.module(&generators.iter().map(components).collect::<Vec<_>>())
    }

    /// Items, one for each component, in the host's sequence.
    pub fn arranged<T>(&self, mut items: Vec<T>) -> Vec<T> {
        if self.ring.position == Position::LastDescending {
            items.reverse();
        }
        items
    }

    pub fn element(&self, value: &Value) -> String {
        let field = &self.ring.field;
        self.expression(&field.print(&field.element(value).expect("an element")))
    }

    fn entry(&mut self, value: &Value) -> Entry {
        self.entries += 1;
        if let Some(stranger) = self.stranger.take_if(|_| self.entries == 2) {
            return Entry::Stranger(stranger);
        }
        let field = &self.ring.field;
        let integer = field.print(&field.element(value).expect("an element")).parse::<i128>();
        // Where the data name the field, one entry must carry it.
        let names_field = self.entries == 1 && self.dialect.infers_field() && *field != Field::Rationals;
        match integer {
            Ok(integer) if !names_field && self.source.below(4) < self.plain_share => {
                Entry::Integer(self.congruent(integer))
            }
            _ => Entry::Element(self.element(value)),
        }
    }

    /// Sometimes another integer with the same residue, next to a boundary.
    fn congruent(&mut self, integer: i128) -> i128 {
        match self.ring.characteristic().parse::<u64>().map(i128::from) {
            Ok(modulus @ 1..) if self.source.one_in(8) => {
                integer + (self.source.pick(&BOUNDARIES) / modulus - self.source.below(2) as i128) * modulus
            }
            _ => integer,
        }
    }

    /// Nested lists of elements, with each level in one of the host's containers.
    pub fn data(&mut self, value: &Value) -> String {
        let Some(items) = value.as_array() else { return self.entry(value).written(self.dialect, self.source) };
        if !items.iter().any(Value::is_array) {
            let entries: Vec<_> = items.iter().map(|item| self.entry(item)).collect();
            return self.dialect.row(&entries, self.source);
        }
        let width = |item: &Value| item.as_array().filter(|row| !row.iter().any(Value::is_array)).map(Vec::len);
        let is_box = items.iter().all(|item| width(item).is_some_and(|own| own > 0 && Some(own) == width(&items[0])));
        if !is_box || self.stranger.is_some() || self.source.one_in(3) {
            return self.list(value);
        }
        let mut row = |row: &Value| row.as_array().unwrap().iter().map(|item| self.entry(item)).collect();
        let rows: Vec<Vec<Entry>> = items.iter().map(&mut row).collect();
        self.dialect.matrix(&rows, self.source)
    }

    /// The same, with a plain list outermost.
    pub fn list(&mut self, value: &Value) -> String {
        let items: Vec<_> = value.as_array().expect("a list").iter().map(|item| self.data(item)).collect();
        self.dialect.list(&items)
    }

    /// Lists of indices. With one axis, an index may stand alone.
    pub fn indices(&mut self, at: &Value) -> String {
        let may_stand_alone = self.source.one_in(2);
        let mut written = Vec::new();
        for index in at.as_array().expect("a list") {
            let integer = |i: &Value| Entry::Integer(i.to_string().parse().expect("an index"));
            written.push(match &index.as_array().expect("a list").iter().map(integer).collect::<Vec<_>>()[..] {
                [only] if may_stand_alone => only.written(self.dialect, self.source),
                entries => self.dialect.row(entries, self.source),
            });
        }
        self.dialect.list(&written)
    }

    /// The host's statement `name`, with each `$key` filled in.
    pub fn fill(&self, name: &str, arguments: &[(&str, String)]) -> String {
        let fill = |text: String, (key, value): &(&str, String)| text.replace(&format!("${key}"), value);
        arguments.iter().fold(self.dialect.template(name).to_owned(), fill)
    }

    /// Declares the ring and shows the call's answer. `judge` gets that in the request's names.
    pub fn problem(self, call: &str, judge: impl Fn(&Value) -> Result<(), String> + 'static) -> Option<Problem> {
        let script = format!("{}\n{}", self.dialect.ring(&self.ring)?, self.fill("show", &[("call", call.to_owned())]));
        let may_refuse = self.dialect.may_refuse(&self.ring);
        let HostRing { generator, parameters, variables, .. } = self.ring;
        let theirs = [vec![generator], parameters, variables].concat();
        let ours = [vec!["a".to_owned()], self.parameters, self.variables].concat();
        let names: Vec<_> = theirs.into_iter().zip(ours).collect();
        let judge = move |printed: &Value| match printed.get("error") {
            Some(_) if may_refuse => Ok(()),
            _ => judge(&renamed(printed, &names)),
        };
        Some(Problem { script, judge: Box::new(judge) })
    }
}

fn is_in_word(c: u8) -> bool {
    c.is_ascii_alphanumeric() || c == b'_'
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.as_bytes().chunk_by(|&a, &b| is_in_word(a) && is_in_word(b)).map(|word| str::from_utf8(word).unwrap())
}

/// Replaces whole names in every text. A name may be as `x(1)`.
fn renamed(value: &Value, names: &[(String, String)]) -> Value {
    if let Some(items) = value.as_array() {
        return items.iter().map(|item| renamed(item, names)).collect();
    }
    let Some(mut rest) = value.as_str() else { return value.clone() };
    let mut text = String::new();
    while let Some(word) = words(rest).next() {
        let is_next =
            |name: &str| rest.strip_prefix(name).is_some_and(|after| !after.bytes().next().is_some_and(is_in_word));
        let found = names.iter().filter(|(name, _)| is_next(name)).max_by_key(|(name, _)| name.len());
        text += found.map_or(word, |(_, ours)| ours);
        rest = &rest[found.map_or(word.len(), |(name, _)| name.len())..];
    }
    text.into()
}

/// A printed list.
pub fn items(printed: &Value) -> Result<&Vec<Value>, String> {
    printed.as_array().ok_or_else(|| format!("expected a list, not {printed}"))
}

/// A printed polynomial, or a list of them as an element of a module.
pub fn read(ring: &Ring, printed: &Value) -> Result<Polynomial, String> {
    ring.polynomial(printed).map_err(|refusal| format!("cannot read {printed}: {refusal:?}"))
}
