//! The cases of `tests/cases/pitfalls.txt`.

use super::{from_fn, parse};
use hnf::Matrix;
use std::collections::HashMap;

pub struct Pitfall {
    pub name: &'static str,
    pub matrices: HashMap<&'static str, Matrix>,
}

pub fn all() -> Vec<Pitfall> {
    let cases = include_str!("../cases/pitfalls.txt").split("\n\n").skip(1).map(|case| {
        let mut lines = case.lines();
        let [name, rows, cols] = lines.next().unwrap().split(' ').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let read = |line: &'static str| match line.split_once(' ').unwrap() {
            (key, "[]") => (key, from_fn(rows.parse().unwrap(), cols.parse().unwrap(), |_, _| 0)),
            (key, text) => (key, parse(text)),
        };
        Pitfall { name, matrices: lines.map(read).collect() }
    });
    cases.collect()
}
