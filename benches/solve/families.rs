//! Problems of any size, whose answers need only grow in proportion to it.

use std::io::{self, Write};

use fastrand::Rng;

pub type Family = fn(&mut dyn Write, usize) -> io::Result<()>;

pub const FAMILIES: [(&str, Family); 3] = [("chain", chain), ("definitions", definitions), ("taxonomy", taxonomy)];

/// `size` implications that form one path, in no helpful order. The result is one clause.
fn chain(out: &mut dyn Write, size: usize) -> io::Result<()> {
    let mut links: Vec<usize> = (1..size).collect();
    Rng::with_seed(1).shuffle(&mut links);
    writeln!(out, "keep First, Last.\nFirst(u) -> P1(u).\nP{size}(u) -> Last(u).")?;
    links.iter().try_for_each(|link| writeln!(out, "P{link}(u) -> P{}(u).", link + 1))
}

/// Each definition uses the one before it twice, so witnesses that share nothing grow exponentially.
fn definitions(out: &mut dyn Write, size: usize) -> io::Result<()> {
    writeln!(out, "keep Base.\nD1(u) <-> Base(u).")?;
    (1..size).try_for_each(|below| writeln!(out, "D{}(u) <-> D{below}(left(u)) & ~D{below}(right(u)).", below + 1))
}

/// A class hierarchy of logarithmic depth with further axioms on most classes. Three classes in ten are forgotten.
fn taxonomy(out: &mut dyn Write, size: usize) -> io::Result<()> {
    let mut rng = Rng::with_seed(1);
    let forgotten: Vec<String> = (0..size).filter(|_| rng.u8(..10) < 3).map(|class| format!("K{class}/1")).collect();
    writeln!(out, "eliminate {}.", forgotten.join(", "))?;
    for class in 1..size {
        let [parent, other, third] = [(); 3].map(|()| rng.usize(class / 6..=class / 2));
        writeln!(out, "K{class}(u) -> K{parent}(u).")?;
        match rng.u8(..12) {
            0 | 1 => writeln!(out, "K{class}(u) -> K{other}(u).")?,
            2 | 3 => writeln!(out, "K{class}(u) & Role{}(u, v) -> K{other}(v).", rng.u8(..16))?,
            4 => writeln!(out, "K{class}(u) -> K{other}(u) | K{third}(u).")?,
            5 => writeln!(out, "~K{class}(u) | ~Kind{}(u).", rng.usize(..=size / 10))?,
            6 | 7 => writeln!(out, "K{class}(item{class}).")?,
            _ => {}
        }
    }
    Ok(())
}
