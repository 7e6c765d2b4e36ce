//! Names and text as TeX sets them. Text from a file is escaped, so it stays text.

const GREEK: [(char, &str); 33] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "varepsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('υ', "upsilon"),
    ('φ', "varphi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
];

/// A name in math mode: `X1'` is `X_{1}'`, and a word is set as one.
pub fn name(name: &str) -> String {
    let unprimed = name.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    let (index, primes) = (&unprimed[stem.len()..], &name[unprimed.len()..]);
    let mut chars = stem.chars();
    let letter = match (chars.next(), chars.next()) {
        (None, _) if !index.is_empty() => return name.to_owned(),
        (Some(c), None) if c.is_ascii_alphabetic() => Some(c.to_string()),
        (Some(c), None) => greek(c),
        _ => None,
    };
    match letter {
        Some(letter) if index.is_empty() => format!("{letter}{primes}"),
        Some(letter) => format!("{letter}_{{{index}}}{primes}"),
        None => format!("\\textit{{{}}}{primes}", escape(unprimed)),
    }
}

fn greek(letter: char) -> Option<String> {
    GREEK.iter().find(|entry| entry.0 == letter).map(|(_, command)| format!("{{\\{command}}}"))
}

/// Plain text for text mode. A character that plain LaTeX cannot set is shown by its code point.
pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', c]),
            '\\' | '^' | '~' | '<' | '>' | '|' | '"' | '`' => out += &format!("\\texttt{{\\char{}}}", u32::from(c)),
            '-' => out += "-{}",
            '…' => out += "\\dots{}",
            '₀'..='₉' => out += &format!("\\textsubscript{{{}}}", u32::from(c) - u32::from('₀')),
            ' '..='~' => out.push(c),
            'À'..='ÿ' if !"×÷ÐðÞþ".contains(c) => out.push(c),
            _ => match greek(c) {
                Some(letter) => out += &format!("${letter}$"),
                None => out += &format!("\\texttt{{[U+{:04X}]}}", u32::from(c)),
            },
        }
    }
    out
}
