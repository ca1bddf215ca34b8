//! A matrix among titles, labels, comments and blank lines is read as itself or refused, never as another.

mod common;

use common::corpus::Dice;
use common::from_fn;
use hnf::{Format, Matrix, Reader};

const TITLES: [&str; 20] = [
    "Relations",
    "Relations, second attempt",
    "Relations; revised",
    "My relation matrix",
    "Results of run 7",
    "Experiment 12",
    "Lattice of rank 2 and degree 3",
    "Size: 2 3",
    "Size 3 x 4",
    "Primes: 2 3 5",
    "Made on 12 May 2024, at 9",
    "2024 results",
    "A =",
    "Basis:",
    "n = 5",
    "\"A title\"",
    "See [1]",
    "(draft)",
    "Table 1: a, b",
    "sage: A.rank()",
];
const LABELS: [&str; 8] =
    ["A = ", "A := ", "A: ", "Basis: ", "The basis is ", "matrix ", "Out[3]= ", "M <- "];
const NAMES: [&str; 8] = ["O2", "3pg", "ATP", "x1", "first", "H2O", "b", "NAD+"];
const REMARKS: [&str; 4] = ["checked", "from the old run", "ok", "é"];

/// The lines of a table with names for its rows or columns, and remarks.
fn label_cells(dice: &mut Dice, lines: &mut Vec<String>, cols: usize, separator: &str) {
    let (has_names, has_remarks) = (dice.below(3) == 0, dice.below(4) == 0);
    let index = dice.below(4);
    for (i, line) in lines.iter_mut().enumerate() {
        match index {
            0 => line.insert_str(0, &format!("{}{separator}", dice.pick(&NAMES))),
            1 if has_names && separator != " " => line.insert_str(0, &format!("{i}{separator}")),
            _ => {}
        }
        if has_remarks && dice.below(3) > 0 {
            line.push_str(&format!("{separator}{}", dice.pick(&REMARKS)));
        }
    }
    if has_names {
        let corner = match index {
            0 => dice.pick(&["", "name"]).to_owned() + separator,
            1 => separator.trim_matches(' ').to_owned(),
            _ => String::new(),
        };
        lines.insert(
            0,
            corner + &Vec::from_iter((0..cols).map(|_| dice.pick(&NAMES))).join(separator),
        );
    }
}

fn decorated(dice: &mut Dice, a: &Matrix, format: Format) -> String {
    let separator = if format == Format::Csv { dice.pick(&[",", ";", "\t", ", "]) } else { " " };
    let text = a.to_text(format).unwrap();
    let text = if format == Format::Csv { text.replace(',', separator) } else { text };
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    if dice.below(5) == 0 {
        lines[0].insert_str(0, dice.pick(&LABELS));
    } else if matches!(format, Format::Csv | Format::Table) {
        label_cells(dice, &mut lines, a.cols(), separator);
    }
    for _ in 0..dice.below(3) {
        lines.insert(0, dice.pick(&TITLES).into());
    }
    for _ in 0..dice.below(3) {
        let filler = dice.pick(&["", "", "  ", "% 1 2 3", "% a comment, with [1, 2]"]);
        lines.insert(dice.below(lines.len() + 1), filler.into());
    }
    if dice.below(8) == 0 {
        lines = [vec!["Try 1 or 2:".into(), "```".into()], lines, vec!["```".into()]].concat();
    }
    lines.join(dice.pick(&["\n", "\r\n"]))
}

#[test]
fn a_decorated_matrix_is_itself_or_refused() {
    const CASES: usize = 60_000;
    let (mut dice, mut read, mut misread) = (Dice::new(70), 0, Vec::new());
    for _ in 0..CASES {
        let (m, n, bits) = (1 + dice.below(4), 1 + dice.below(4), dice.pick(&[2, 3, 8, 70]));
        let is_counted = dice.below(6) == 0;
        let a = from_fn(m, n, |i, j| {
            if j == 0 && is_counted { (i + 1).into() } else { dice.integer(bits) + 1 }
        });
        let plain = dice.pick(&[Format::Csv, Format::Table, Format::Sage]);
        let format = if dice.below(2) == 0 { plain } else { dice.pick(Format::ALL) };
        let text = decorated(&mut dice, &a, format);
        match Reader::new().read(text.as_bytes()) {
            Ok(reading) if reading.matrix == a => read += 1,
            Ok(reading) => misread.push(format!("{text:?} as {:?}", reading.matrix.to_string())),
            Err(_) => {}
        }
    }
    misread.sort_by_key(String::len);
    assert!(
        misread.is_empty(),
        "{} are misread:\n{}",
        misread.len(),
        misread[..misread.len().min(40)].join("\n")
    );
    assert!(read > CASES / 2, "only {read} are read");
}
