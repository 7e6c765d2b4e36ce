//! TPTP's numerals. They are names, and two are the same name exactly if they are of one kind and one value.

/// A real whose first digit is further than this from the point is written with an exponent.
const MOST_ZEROS: i64 = 20;

/// The length of the numeral that a text starts with, or 0.
pub(super) fn length(text: &str) -> usize {
    let bytes = text.as_bytes();
    // The end of the digits after `at`, which may follow one of `signs`.
    let digits = |at: usize, signs: &[u8]| {
        let start = at + usize::from(bytes.get(at).is_some_and(|byte| signs.contains(byte)));
        let count = bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(start + count)
    };
    let part = |at: usize, marks: &[u8], signs: &[u8]| {
        bytes.get(at).filter(|byte| marks.contains(byte)).and_then(|_| digits(at + 1, signs))
    };
    let Some(whole) = digits(0, b"+-") else { return 0 };
    part(whole, b"/", b"").unwrap_or_else(|| {
        let fraction = part(whole, b".", b"").unwrap_or(whole);
        part(fraction, b"Ee", b"+-").unwrap_or(fraction)
    })
}

/// Whether a name is a numeral in its normal form.
pub fn is_numeral(name: &str) -> bool {
    !name.is_empty() && length(name) == name.len() && normal_form(name).is_some_and(|normal| normal == name)
}

/// The one spelling of a numeral's value. `None` if it divides by zero, or has parts too long to compare.
pub(super) fn normal_form(numeral: &str) -> Option<String> {
    let unsigned = numeral.trim_start_matches(['+', '-']);
    let magnitude = if let Some((numerator, denominator)) = unsigned.split_once('/') {
        rational(numerator.parse().ok()?, denominator.parse().ok()?)?
    } else if unsigned.contains(['.', 'E', 'e']) {
        real(unsigned)?
    } else {
        Some(unsigned.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0").to_owned()
    };
    let is_negative = numeral.starts_with('-') && !matches!(&*magnitude, "0" | "0/1" | "0.0");
    Some(if is_negative { format!("-{magnitude}") } else { magnitude })
}

fn rational(numerator: u128, denominator: u128) -> Option<String> {
    let (mut divisor, mut rest) = (numerator, denominator);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    (denominator > 0).then(|| format!("{}/{}", numerator / divisor, denominator / divisor))
}

fn real(numeral: &str) -> Option<String> {
    let (mantissa, exponent) = numeral.split_once(['E', 'e']).unwrap_or((numeral, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = format!("{whole}{fraction}");
    let significant = all.trim_start_matches('0');
    // How many digits stand before the point.
    let point = significant.len() as i64 - fraction.len() as i64 + i64::from(exponent.parse::<i32>().ok()?);
    let digits = significant.trim_end_matches('0');
    let split = |at: usize| {
        let padded = format!("{digits:0<width$}", width = at + 1);
        format!("{}.{}", &padded[..at], &padded[at..])
    };
    Some(match point {
        _ if digits.is_empty() => "0.0".to_owned(),
        _ if point.abs() > MOST_ZEROS => format!("{}E{}", split(1), point - 1),
        ..=0 => format!("0.{}{digits}", "0".repeat(-point as usize)),
        _ => split(point as usize),
    })
}

#[test]
fn equal_values_of_one_kind_have_one_name() {
    let cases = [
        ("2", &["+2", "002"][..]),
        ("0", &["-0"]),
        ("-1/2", &["-2/4"]),
        ("0/1", &["-0/7"]),
        ("1.5", &["1.50", "15E-1", "0.15e+1"]),
        ("100.0", &["1e2"]),
        ("-0.05", &["-5E-2"]),
        ("0.0", &["-0.00E5"]),
        ("1.23456E791", &["123.456E789"]),
        ("1.0E-30", &["1e-30"]),
    ];
    for (normal, others) in cases {
        assert!(is_numeral(normal), "{normal}");
        for other in others {
            assert_eq!((normal_form(other).as_deref(), is_numeral(other)), (Some(normal), false));
        }
    }
    assert_eq!(normal_form("1/0"), None);
    assert_eq!(["1.", "1/x", "2e", "-", "1.5.2"].map(length), [1, 1, 1, 0, 3]);
}
